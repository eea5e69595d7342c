using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ProxRepro.Imaging;

/// <summary>
/// NumPy's .npy format, versions 1 to 3, for arrays of up to three axes. A complex array is a real one with twice the
/// planes: the real and then the imaginary part of each.
/// </summary>
internal static partial class NpyCodec
{
    private const int HeaderAlignment = 64;
    private const int BlockLength = 1 << 14;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static StoredImage Read(Stream stream)
    {
        string header = ReadHeader(stream);
        Match type = TypeEntry().Match(header), order = OrderEntry().Match(header), size = ShapeEntry().Match(header);
        if (!order.Success || !size.Success)
        {
            throw new InvalidDataException("its .npy header is damaged. Save it again with numpy.save.");
        }

        if (!type.Success)
        {
            throw new InvalidDataException(
                "its elements are not real or complex numbers of 64 bits or less. Save array.astype(float).");
        }

        var format = ToFormat(type.Groups["type"].Value);
        var shape = ToShape([.. size.Groups["extent"].Captures.Select(
            extent => double.Parse(extent.Value, CultureInfo.InvariantCulture))]);
        int parts = type.Groups["type"].Value[0] == 'c' ? 2 : 1;
        FileChecks.RequireRemaining(stream, (double)shape.Length * parts * format.Bytes);
        FileChecks.RequireSize(parts == 2 ? shape.Length : 1);

        var array = new NdArray(parts == 1 ? shape : new Shape(2 * shape.Planes, shape.Rows, shape.Columns));
        var buffer = new byte[BlockLength * format.Bytes];
        for (int start = 0; start < array.Length; start += BlockLength)
        {
            var values = array.AsSpan().Slice(start, Math.Min(BlockLength, array.Length - start));
            var bytes = buffer.AsSpan(0, values.Length * format.Bytes);
            stream.ReadExactly(bytes);
            format.Reorder(bytes, fileIsBigEndian: type.Groups["order"].Value == ">");
            format.Decode(bytes, values);
        }

        bool isFortran = order.Groups[1].Value == "True";
        return new(isFortran || parts == 2 ? Rearranged(array, shape, isFortran) : array, format)
        {
            Details = new() { IsMatrix = true, ComplexRank = parts == 2 ? shape.Rank : null },
        };
    }

    public static void Write(Stream stream, StoredImage image)
    {
        var (details, format) = (image.Details, image.Format);
        bool isComplex = details.ComplexRank is not null && image.Channels % 2 == 0 && image.Alpha is null
            && format is { IsInteger: false, Bits: >= 32 };
        bool channelsLast = (details.ChannelsLast || image.Alpha is not null) && !isComplex;
        int[] extents = channelsLast ? [image.Rows, image.Columns, image.SamplesPerPixel]
            : !isComplex ? image.Pixels.Shape.ToArray()
            : image.Channels > 2 || details.ComplexRank == 3 ? [image.Channels / 2, image.Rows, image.Columns]
            : image.Rows > 1 || details.ComplexRank == 2 ? [image.Rows, image.Columns]
            : [image.Columns];
        string type = (BitConverter.IsLittleEndian ? "<" : ">")
            + (isComplex ? $"c{2 * format.Bytes}" : $"{"uif"[(int)format.Kind]}{format.Bytes}");
        string shape = extents.Length == 1 ? $"{extents[0]}," : string.Join(", ", extents);
        string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({shape}), }}";
        int length = (2 * HeaderAlignment) - Magic.Length - 4;
        stream.Write([.. Magic, 1, 0, (byte)length, 0, .. Encoding.ASCII.GetBytes(header.PadRight(length - 1) + "\n")]);

        IEnumerable<byte[]> Pair(int plane) => new StoredImage(
            new(new Shape(2, image.Rows, image.Columns), [.. image.Plane(2 * plane), .. image.Plane((2 * plane) + 1)]),
            format).EncodeRows();
        foreach (byte[] row in isComplex ? Enumerable.Range(0, image.Channels / 2).SelectMany(Pair)
            : channelsLast ? image.EncodeRows()
            : image.EncodePlanes())
        {
            stream.Write(row);
        }
    }

    private static string ReadHeader(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.Latin1, leaveOpen: true);
        stream.Position = Magic.Length;
        byte version = reader.ReadByte();
        reader.ReadByte();
        uint length = version == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        if (version is < 1 or > 3 || length > ushort.MaxValue)
        {
            throw new InvalidDataException("its .npy header is not of version 1 to 3. Save it again with numpy.save.");
        }

        FileChecks.RequireRemaining(stream, length);
        return new string(reader.ReadChars((int)length));
    }

    private static SampleFormat ToFormat(string type) => type[0] switch
    {
        'b' => SampleFormat.Unsigned8 with { Maximum = 1 },
        'u' => new(SampleKind.UnsignedInteger, 8 * (type[1] - '0')),
        'i' => new(SampleKind.SignedInteger, 8 * (type[1] - '0')),
        'c' => type == "c8" ? SampleFormat.SinglePrecision : SampleFormat.DoublePrecision,
        _ => new(SampleKind.FloatingPoint, 8 * (type[1] - '0')),
    };

    private static Shape ToShape(double[] extents)
    {
        if (extents.Length > 3)
        {
            throw new InvalidDataException($"it has {extents.Length} axes, and the limit is 3. Save its slices.");
        }

        double channels = extents is [var first, _, var last] ? Math.Min(first, last) : 1;
        double length = extents.Aggregate(1.0, (product, extent) => product * extent);
        FileChecks.RequireSize(extents.Contains(0) ? 0 : length / Math.Min(channels, 4));
        return extents.Length == 0 ? new Shape(1) : new Shape([.. extents.Select(extent => (int)extent)]);
    }

    /// <summary>Undoes Fortran order, and separates the parts of complex numbers.</summary>
    private static NdArray Rearranged(NdArray stored, Shape shape, bool isFortran)
    {
        var (planes, rows, columns, parts) = (shape.Planes, shape.Rows, shape.Columns, stored.Length / shape.Length);
        var array = new NdArray(stored.Shape);
        for (int i = 0; i < shape.Length; i++)
        {
            var (plane, row, column) = isFortran
                ? (i % planes, i / planes % rows, i / planes / rows)
                : (i / columns / rows, i / columns % rows, i % columns);
            for (int part = 0; part < parts; part++)
            {
                array[(parts * plane) + part, row, column] = stored[(parts * i) + part];
            }
        }

        return array;
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<type>b1|[iu][1248]|f[248]|c8|c16)['"]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>(?<extent>[0-9]{1,30})L?\s*(?:,\s*|(?=\))))*\)""")]
    private static partial Regex ShapeEntry();
}
