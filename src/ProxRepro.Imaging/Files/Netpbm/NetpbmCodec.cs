using System.Text;

namespace ProxRepro.Imaging;

/// <summary>PGM and PPM, plain or binary. Samples above 8 bits are big-endian and keep the header's range.</summary>
internal static class NetpbmCodec
{
    public static List<StoredImage> Read(Stream stream)
    {
        var pages = new List<StoredImage>();
        double pixels = 0;
        while (SkipBlanks(stream) == 'P')
        {
            pages.Add(ReadPage(stream, ref pixels));
        }

        return pages;
    }

    public static void Write(Stream stream, IReadOnlyList<StoredImage> pages)
    {
        foreach (var page in pages)
        {
            stream.Write(Encoding.ASCII.GetBytes(
                $"P{(page.Channels == 1 ? 5 : 6)}\n{page.Columns} {page.Rows}\n{(int)page.Format.Maximum}\n"));
            foreach (byte[] row in page.EncodeRows())
            {
                page.Format.Reorder(row, fileIsBigEndian: true);
                stream.Write(row);
            }
        }
    }

    private static StoredImage ReadPage(Stream stream, ref double pixels)
    {
        int kind = stream.ReadByte();
        double columns = ReadNumber(stream), rows = ReadNumber(stream), maximum = ReadNumber(stream);
        if (kind is not ('2' or '3' or '5' or '6') || maximum is < 1 or > ushort.MaxValue)
        {
            throw new InvalidDataException("its header is not that of a PGM or PPM image. Save it again.");
        }

        bool plain = kind is '2' or '3';
        int channels = kind is '3' or '6' ? 3 : 1;
        var format = new SampleFormat(SampleKind.UnsignedInteger, maximum > 255 ? 16 : 8) { Maximum = maximum };
        FileChecks.RequireSize(rows * columns);
        FileChecks.RequireSize(pixels += rows * columns);
        FileChecks.RequireRemaining(stream, rows * columns * channels * (plain ? 1 : format.Bytes));

        var image = StoredImage.Blank((int)rows, (int)columns, channels, hasAlpha: false, format);
        var values = new double[image.Columns * channels];
        var bytes = new byte[image.RowBytes];
        for (int row = 0; row < image.Rows; row++)
        {
            if (plain)
            {
                foreach (ref double value in values.AsSpan())
                {
                    value = ReadNumber(stream);
                }
            }
            else
            {
                stream.ReadExactly(bytes);
                format.Reorder(bytes, fileIsBigEndian: true);
                format.Decode(bytes, values);
            }

            if (values.Max() > maximum)
            {
                throw new InvalidDataException(
                    $"row {row + 1} has a value above the header's maximum, {(int)maximum}. Correct the header.");
            }

            for (int channel = 0; channel < channels; channel++)
            {
                image.Scatter(channel, row, values.AsSpan(channel), channels);
            }
        }

        return image;
    }

    /// <summary>Reads a decimal number and the one blank after it.</summary>
    private static double ReadNumber(Stream stream)
    {
        int next = SkipBlanks(stream);
        if (next < 0)
        {
            throw FileChecks.Truncated();
        }

        double number = 0;
        for (; next is >= '0' and <= '9'; next = stream.ReadByte())
        {
            number = Math.Min((10 * number) + next - '0', 1e18);
        }

        return next < 0 || IsBlank(SkipComment(stream, next))
            ? number
            : throw new InvalidDataException($"byte {stream.Position} should be a digit or a blank. Save it again.");
    }

    /// <summary>The next byte that is neither blank nor in a comment, or −1 at the end.</summary>
    private static int SkipBlanks(Stream stream)
    {
        int next;
        do
        {
            next = SkipComment(stream, stream.ReadByte());
        }
        while (IsBlank(next));
        return next;
    }

    private static int SkipComment(Stream stream, int next)
    {
        for (bool inComment = next == '#'; inComment; inComment = next is not ('\n' or '\r' or -1))
        {
            next = stream.ReadByte();
        }

        return next;
    }

    private static bool IsBlank(int next) => next is ' ' or (>= '\t' and <= '\r');
}
