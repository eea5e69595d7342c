using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ProxRepro.Imaging;

/// <summary>NumPy's .npy format, versions 1 to 3, for real and boolean arrays of up to three axes.</summary>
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
                "its elements are not real numbers of up to 64 bits. Save array.astype(float) instead.");
        }

        var format = ToFormat(type.Groups["type"].Value);
        var shape = ToShape([.. size.Groups["extent"].Captures.Select(
            extent => double.Parse(extent.Value, CultureInfo.InvariantCulture))]);
        FileChecks.RequireRemaining(stream, (double)shape.Length * format.Bytes);

        var array = new NdArray(shape);
        var buffer = new byte[BlockLength * format.Bytes];
        for (int start = 0; start < array.Length; start += BlockLength)
        {
            var values = array.AsSpan().Slice(start, Math.Min(BlockLength, array.Length - start));
            var bytes = buffer.AsSpan(0, values.Length * format.Bytes);
            stream.ReadExactly(bytes);
            format.Reorder(bytes, fileIsBigEndian: type.Groups["order"].Value == ">");
            format.Decode(bytes, values);
        }

        return new StoredImage(order.Groups[1].Value == "True" ? FromFortranOrder(array) : array, format);
    }

    public static void Write(Stream stream, StoredImage image)
    {
        bool channelsLast = image.Details.ChannelsLast || image.Alpha is not null;
        int[] extents = channelsLast
            ? [image.Rows, image.Columns, image.SamplesPerPixel]
            : image.Pixels.Shape.ToArray();
        string type = $"{(BitConverter.IsLittleEndian ? '<' : '>')}{"uif"[(int)image.Format.Kind]}{image.Format.Bytes}";
        string shape = extents.Length == 1 ? $"{extents[0]}," : string.Join(", ", extents);
        string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({shape}), }}";
        int length = (2 * HeaderAlignment) - Magic.Length - 4;
        stream.Write([.. Magic, 1, 0, (byte)length, 0, .. Encoding.ASCII.GetBytes(header.PadRight(length - 1) + "\n")]);

        if (channelsLast)
        {
            foreach (byte[] row in image.EncodeRows())
            {
                stream.Write(row);
            }

            return;
        }

        var bytes = new byte[image.Columns * image.Format.Bytes];
        for (int start = 0; start < image.Pixels.Length; start += image.Columns)
        {
            image.Format.Encode(image.Pixels.AsSpan().Slice(start, image.Columns), bytes);
            stream.Write(bytes);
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

    private static NdArray FromFortranOrder(NdArray stored)
    {
        var (planes, rows) = (stored.Shape.Planes, stored.Shape.Rows);
        var array = new NdArray(stored.Shape);
        for (int i = 0; i < stored.Length; i++)
        {
            array[i % planes, i / planes % rows, i / planes / rows] = stored[i];
        }

        return array;
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<type>b1|[iu][1248]|f[248])['"]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>(?<extent>[0-9]{1,30})L?\s*(?:,\s*|(?=\))))*\)""")]
    private static partial Regex ShapeEntry();
}
