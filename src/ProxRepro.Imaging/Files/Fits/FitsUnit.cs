using System.Text.RegularExpressions;

namespace ProxRepro.Imaging;

/// <summary>One header and its data (an HDU) in a FITS file.</summary>
internal sealed partial class FitsUnit
{
    private readonly Stream stream;
    private readonly double[] extents;
    private readonly long dataStart;
    private readonly int bitpix;

    public FitsUnit(Stream stream, long start)
    {
        (this.stream, Start, Header) = (stream, start, FitsHeader.Read(stream, start));
        (dataStart, extents, bitpix) = (stream.Position, Header.Extents, (int)(Header.Number("BITPIX") ?? 0));
        double[] counts = [Header.Number("PCOUNT") ?? 0, Header.Number("GCOUNT") ?? 1, Header.Number("NAXIS") ?? -1];
        if (bitpix is not (8 or 16 or 32 or 64 or -32 or -64)
            || !extents.Concat(counts).All(count => count is >= 0 and < 1e15 && double.IsInteger(count)))
        {
            throw FileChecks.Damaged("a FITS header lacks a valid BITPIX or NAXIS");
        }

        bool hasGroups = Header.Text("GROUPS") == "T" && extents is [0, ..];
        double values = extents.Length == 0 ? 0 : extents.Skip(hasGroups ? 1 : 0).Aggregate(1.0, (a, b) => a * b);
        IsImage = values > 0 && !hasGroups && (start == 0 || Header.Text("XTENSION") is "IMAGE" or "IUEIMAGE");
        if (IsImage)
        {
            FileChecks.RequireSize(PlaneLength);
        }

        double bytes = Math.Abs(bitpix) / 8 * (IsImage ? values : counts[1] * (counts[0] + values));
        FileChecks.RequireRemaining(stream, double.IsNaN(bytes) ? double.MaxValue : bytes);
        End = dataStart + (long)FitsHeader.Padded(bytes);
        if (stream.Length < End && stream.Length != dataStart + bytes)
        {
            // Some writers leave out the last padding; a part of it means that later units are lost.
            throw FileChecks.Truncated();
        }

        Planes = IsImage ? FileChecks.PageCount(values / PlaneLength) : 0;
    }

    public FitsHeader Header { get; }

    public long Start { get; }

    public long End { get; }

    public bool IsImage { get; }

    public int Planes { get; }

    public double PlaneLength => extents[0] * (extents.Length > 1 ? extents[1] : 1);

    public string Name => Header.Text("EXTNAME") ?? (Start == 0 ? "PRIMARY" : "");

    /// <summary>Whether the name is one that pipelines give to errors, weights, flags and distortion tables.</summary>
    public bool IsAncillary => AncillaryName().IsMatch(Name);

    /// <summary>FITS has unsigned bytes and signed words. The others are stored shifted by half their range.</summary>
    public static double ZeroOf(SampleFormat format) => (format.Kind, format.Bits) switch
    {
        (SampleKind.SignedInteger, 8) => -128,
        (SampleKind.UnsignedInteger, > 8) => Math.ScaleB(1, format.Bits - 1),
        _ => 0,
    };

    /// <summary>Adds or takes away half the range of big-endian integers, exactly even for 64 bits.</summary>
    public static void Shift(Span<byte> bytes, SampleFormat format)
    {
        for (int i = ZeroOf(format) == 0 ? bytes.Length : 0; i < bytes.Length; i += format.Bytes)
        {
            bytes[i] ^= 0x80;
        }
    }

    /// <summary>The third axis is taken as depth, and all later ones as time.</summary>
    public ImageMetadata ToMetadata()
    {
        string? unit = Header.Text("CUNIT1");
        double? Size(int axis) => Units.Nanometres(unit) is null || Header.Text($"CUNIT{axis}") != unit
            ? null
            : Units.Positive(Math.Abs(Header.Number($"CDELT{axis}") ?? 0));
        int slices = extents.Length > 2 ? (int)extents[2] : 1;
        return new()
        {
            Slices = slices,
            TimePoints = Planes / slices,
            VoxelWidth = Size(1),
            VoxelHeight = Size(2),
            VoxelDepth = Size(3),
            Unit = Size(1) is null ? null : unit,
            Header = Header.Cards,
        };
    }

    /// <summary>The physical values, BZERO + BSCALE × stored. Scaled integers and those with BLANK become floats.
    /// </summary>
    public StoredImage Read(int plane)
    {
        double scale = Header.Number("BSCALE") ?? 1, zero = Header.Number("BZERO") ?? 0;
        double? blank = bitpix > 0 ? Header.Number("BLANK") : null;
        SampleFormat[] formats = bitpix < 0
            ? [new(SampleKind.FloatingPoint, -bitpix)]
            : [new(SampleKind.UnsignedInteger, bitpix), new(SampleKind.SignedInteger, bitpix)];
        var exact = Array.Find(formats, format => scale == 1 && blank is null && ZeroOf(format) == zero);
        var stored = exact ?? formats.First(format => ZeroOf(format) == 0);

        var pixels = new NdArray(new Shape([.. extents.Take(2).Reverse().Select(extent => (int)extent)]));
        long planeBytes = (long)pixels.Length * stored.Bytes;
        byte[] bytes = stream.ReadAt(dataStart + (plane * planeBytes), planeBytes);
        Shift(bytes, stored);
        stored.Reorder(bytes, fileIsBigEndian: true);
        stored.Decode(bytes, pixels.AsSpan());
        if (exact is not null)
        {
            return new StoredImage(pixels, exact).WithMaximum(Header.Number(FitsHeader.RangeKey));
        }

        foreach (ref double value in pixels.AsSpan())
        {
            value = value == blank ? double.NaN : zero + (scale * value);
        }

        // A large offset leaves a float too few digits for the steps between stored values.
        bool fitsSingle = bitpix is 8 or 16 or -32 && Math.Abs(zero) <= Math.ScaleB(Math.Abs(scale), 20);
        return new(pixels, fitsSingle ? SampleFormat.SinglePrecision : SampleFormat.DoublePrecision);
    }

    [GeneratedRegex(
        "(^|[._ -])(ERR(ORS?)?|I?VAR(IANCE)?|INVVAR|SIGMA|STAT|UNC(ERT(AINTY)?)?|RMS|WHT|WEIGHTS?|DQ|QUAL(ITY)?|FLAGS?"
        + "|MASK|BPM|CON|CTX|AREA|SAMP|TIME|WCSDVARR|D2IMARR)($|[._ -])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AncillaryName();
}
