using System.Text;
using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>The 80-character cards that describe one unit of a FITS file.</summary>
internal sealed class FitsHeader(IReadOnlyList<string> cards)
{
    public const int BlockBytes = 2880, CardLength = 80;

    /// <summary>Our card for a range that is less than the bits could hold; DATAMAX is the brightest pixel.</summary>
    public const string RangeKey = "MAXVALUE";

    public IReadOnlyList<string> Cards => cards;

    /// <summary>The lengths of the axes, fastest first; −1 for one that is missing.</summary>
    public double[] Extents => [.. Enumerable.Range(1, (int)Math.Clamp(Number("NAXIS") ?? 0, 0, 999))
        .Select(axis => Number($"NAXIS{axis}") ?? -1)];

    public static string KeyOf(string card) => card[..Math.Min(8, card.Length)].TrimEnd();

    public static string Card(string key, object value) =>
        value is string text ? $"{key,-8}= '{text,-8}'" : Invariant($"{key,-8}= {(value is true ? 'T' : value),20}");

    public static double Padded(double bytes) => Math.Ceiling(bytes / BlockBytes) * BlockBytes;

    /// <summary>Reads up to END, and leaves the stream at the data.</summary>
    public static FitsHeader Read(Stream stream, long start)
    {
        var cards = new List<string>();
        for (long at = start; ; at += BlockBytes)
        {
            foreach (string card in stream.ReadAt(at, BlockBytes).Chunk(CardLength).Select(Encoding.Latin1.GetString))
            {
                if (KeyOf(card) == "END")
                {
                    return new(cards);
                }

                cards.Add(KeyOf(card).All(letter => letter is >= ' ' and <= '~')
                    ? card
                    : throw FileChecks.Damaged("a FITS header has no END"));
            }
        }
    }

    /// <summary>A value without its quotes and comment.</summary>
    public string? Text(string key) =>
        cards.FirstOrDefault(card => card.StartsWith($"{key,-8}=", StringComparison.Ordinal))?[9..].Trim() switch
        {
            ['\'', ..] quoted => quoted.Split('\'')[1].TrimEnd(),
            var plain => plain?.Split('/')[0].Trim(),
        };

    /// <summary>Fortran's D may stand for E.</summary>
    public double? Number(string key) => Units.Finite(Text(key)?.ToUpperInvariant().Replace('D', 'E'));

    public void Write(Stream stream)
    {
        string text = string.Concat(cards.Append("END").Select(card => card.PadRight(CardLength)[..CardLength]));
        stream.Write(Encoding.Latin1.GetBytes(text.PadRight((int)Padded(text.Length))));
    }
}
