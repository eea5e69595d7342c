using System.Text;
using System.Text.RegularExpressions;
using static ProxRepro.Imaging.FitsHeader;

namespace ProxRepro.Imaging;

/// <summary>Writes each stack as one FITS image, with the header and the neighbours that it was read with.</summary>
internal static partial class FitsWriter
{
    public static void Write(Stream stream, IReadOnlyList<StoredImage> pages)
    {
        // Pages with no header and no axes make a cube; an image that is written twice makes two images.
        var runs = PageReader.Runs(pages, (first, next) => first.Layout == next.Layout
            && first.Metadata == next.Metadata && first.Metadata is not { Header.Count: > 0, PageCount: 1 });
        foreach (StoredImage[] stack in runs.Select(run => pages.Skip(run.Start).Take(run.Count).ToArray()))
        {
            var neighbours = stack[0].Details.Carried as FitsNeighbours ?? new([], [], []);
            stream.Write(stream.Position == 0 ? neighbours.Primary : []);
            stream.Write(neighbours.Before);
            bool isHalf = stack[0].Format is { IsInteger: false, Bits: 16 };
            var format = isHalf ? SampleFormat.SinglePrecision : stack[0].Format;
            Describe(stack, format, stream.Position == 0, runs.Count > 1 || neighbours.After.Length > 0).Write(stream);
            foreach (var page in stack)
            {
                foreach (byte[] row in (isHalf ? page.In(format) : page).EncodePlanes())
                {
                    format.Reorder(row, fileIsBigEndian: true);
                    FitsUnit.Shift(row, format);
                    stream.Write(row);
                }
            }

            stream.Write(new byte[(long)Padded(stream.Position) - stream.Position]);
            stream.Write(neighbours.After);
        }
    }

    private static FitsHeader Describe(StoredImage[] stack, SampleFormat format, bool isPrimary, bool hasExtensions)
    {
        var first = stack[0];
        var metadata = first.Metadata.ForPages([.. stack.Select(page => page.Details.Index)]);
        var old = new FitsHeader(metadata.Header);
        double[] planes = old.Extents.Length > 2 ? old.Extents[2..] : [];
        bool keepsAxes = metadata == first.Metadata && old.Cards.Count > 0
            && planes.Aggregate(1.0, (a, b) => a * b) == stack.Length * first.Channels;
        int[] counts = [first.Channels, .. metadata.Order.Reverse().Select(metadata.Count)];
        planes = keepsAxes ? planes : [.. counts.Where(count => count > 1)];
        double[] extents = first.Pixels.Shape.Rank == 1 && planes.Length == 0
            ? [first.Columns]
            : [first.Columns, first.Rows, .. planes];

        List<string> cards =
        [
            isPrimary ? Card("SIMPLE", true) : Card("XTENSION", "IMAGE"),
            Card("BITPIX", format.IsInteger ? format.Bits : -format.Bits),
            Card("NAXIS", extents.Length),
            .. extents.Select((extent, axis) => Card($"NAXIS{axis + 1}", extent)),
            .. !isPrimary ? [Card("PCOUNT", 0), Card("GCOUNT", 1)]
                : hasExtensions || old.Text("EXTEND") == "T" ? [Card("EXTEND", true)] : Array.Empty<string>(),
        ];
        if (FitsUnit.ZeroOf(format) is not 0 and var zero)
        {
            cards.AddRange(Card("BSCALE", 1), Card("BZERO", (Int128)zero));
        }

        if (stack.All(page => page.Format.IsNarrowed))
        {
            cards.Add(Card(RangeKey, stack.Max(page => page.Format.Maximum)) + " / the top of the detector's range");
        }

        cards.AddRange(old.Cards.Where(
            card => !AboutStorage().IsMatch(KeyOf(card)) && (keepsAxes || !AboutLaterAxes().IsMatch(KeyOf(card)))));
        bool depthIsThird = first.Channels == 1 && metadata.Slices > 1
            && metadata.Order.Last(axis => metadata.Count(axis) > 1) == 'Z';
        double? depth = depthIsThird ? metadata.VoxelDepth : null;
        SetVoxelSize(cards, metadata.Unit, [metadata.VoxelWidth, metadata.VoxelHeight, depth]);
        cards.AddRange(stack.SelectMany(page => page.Details.History).Distinct().DefaultIfEmpty("Written by ProxRepro")
            .SelectMany(History));
        return new(cards);
    }

    /// <summary>States the voxel size unless the header has it already; it must not contradict that.</summary>
    private static void SetVoxelSize(List<string> cards, string? unit, double?[] sizes)
    {
        string? symbol = Units.Symbol(unit)?.Replace('\u00B5', 'u').Replace("\u00C5", "Angstrom");
        var header = new FitsHeader(cards);
        for (int axis = 1; axis <= sizes.Length; axis++)
        {
            string[] keys = [$"CDELT{axis}", $"CD{axis}_{axis}", $"CUNIT{axis}"];
            if (symbol is null || sizes[axis - 1] is not { } size
                || (Math.Abs(header.Number(keys[0]) ?? 0) == size && header.Text(keys[2]) == unit))
            {
                continue;
            }

            cards.AddRange(keys.All(key => header.Text(key) is null)
                ? [Card(keys[0], size), Card(keys[2], symbol)]
                : throw new ArgumentException("The FITS header has its own coordinates. Leave the voxel size out."));
        }
    }

    /// <summary>Cards of printable ASCII, broken between words.</summary>
    private static IEnumerable<string> History(string text)
    {
        string plain = string.Concat(text.Replace('\u00D7', 'x').Replace('\u00B5', 'u')
            .Normalize(NormalizationForm.FormKD)
            .Where(letter => letter is < '\u0300' or > '\u036F')
            .Select(letter => letter < ' ' ? ' ' : letter <= '~' ? letter : '?'));
        return Line().Matches(plain).Select(line => $"HISTORY {line.Value}");
    }

    /// <summary>What is written anew, and what the new pixels make untrue.</summary>
    [GeneratedRegex(
        "^(SIMPLE|XTENSION|BITPIX|NAXIS[0-9]*|EXTEND|[PG]COUNT|BSCALE|BZERO|BLANK|DATAM(IN|AX)|CHECKSUM|DATASUM|"
        + RangeKey + ")$")]
    private static partial Regex AboutStorage();

    /// <summary>World coordinates beyond the second axis, which are untrue of a choice of planes.</summary>
    [GeneratedRegex(
        "^(WCSAXES|(CTYPE|CUNIT|CRVAL|CRPIX|CDELT|CROTA|CNAME)[3-9]|"
        + "(CD|PC)0*([3-9]_[0-9]+|[0-9]+_0*[3-9])|P[VS][3-9]_.*)[A-Z]?$")]
    private static partial Regex AboutLaterAxes();

    [GeneratedRegex("[^ ].{0,71}(?= |$)|[^ ]{72}")]
    private static partial Regex Line();
}
