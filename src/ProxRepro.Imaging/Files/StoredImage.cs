namespace ProxRepro.Imaging;

/// <summary>One page of an image file: its values, and what it takes to write others in the same way.</summary>
/// <param name="Pixels">The stored values: (rows, columns), or (channels, rows, columns) without alpha.</param>
/// <param name="Format">The type and range of the samples.</param>
public sealed partial record StoredImage(NdArray Pixels, SampleFormat Format)
{
    /// <summary>The opacity, (rows, columns) in the range of <see cref="Format"/>, if the file has one.</summary>
    public NdArray? Alpha { get; init; }

    /// <summary>The axes, calibration and optics of the stack that the page belongs to.</summary>
    public ImageMetadata Metadata { get; init; } = new();

    internal FileDetails Details { get; init; } = new();

    /// <summary>Three channels that are the colours of a picture, as against stains or bands.</summary>
    internal bool IsPhotograph => Channels == 3 && Details.IsRgb != false && Metadata.Channels.Count < 2;

    /// <summary>Whether its FITS header says that it is the raw Bayer mosaic of a colour camera.</summary>
    internal bool IsDeclaredMosaic =>
        Metadata.Slices == 1 && Metadata.Header.Any(card => FitsHeader.KeyOf(card) == "BAYERPAT");

    /// <summary>The power that turns stored values into light, if the file says: 1 is linear, 2.2 is sRGB.</summary>
    internal double? DeclaredGamma => ColorProfiles.Gamma(Details.ColorProfile) ?? Details.Gamma;

    /// <summary>From the voxel size if that is a length, and otherwise as the file gave it.</summary>
    internal Resolution? Resolution => Metadata.Nanometres is (_, { } height, { } width)
        ? new(Units.Centimetre / width, Units.Centimetre / height, Units.Centimetre)
        : Details.Resolution;

    internal int Rows => Pixels.Shape.Rows;

    internal int Columns => Pixels.Shape.Columns;

    internal int Channels => Pixels.Shape.Planes;

    internal int SamplesPerPixel => Channels + (Alpha is null ? 0 : 1);

    internal int RowBytes => Columns * SamplesPerPixel * Format.Bytes;

    internal PageLayout Layout =>
        new(Rows, Columns, SamplesPerPixel, Format.Kind, Format.Bits, Details.IsPlanar && SamplesPerPixel > 1);

    /// <summary>The channels in the order in which a file stores them; the one after the last is alpha.</summary>
    internal int[] StoredOrder
    {
        get
        {
            var order = Enumerable.Range(0, Channels).ToList();
            int colors = Channels >= 3 && Details.IsRgb != false ? 3 : 1;
            order.InsertRange(Math.Max(Channels - Details.BandsAfterAlpha, colors), Alpha is null ? [] : [Channels]);
            return [.. order];
        }
    }

    internal static StoredImage Blank(int rows, int columns, int channels, bool hasAlpha, SampleFormat format) =>
        new(new NdArray(channels == 1 ? new Shape(rows, columns) : new Shape(channels, rows, columns)), format)
        {
            Alpha = hasAlpha ? new NdArray(new Shape(rows, columns)) : null,
        };

    /// <summary>Notes what was done to the pixels. FITS writes it as HISTORY cards.</summary>
    internal StoredImage WithHistory(string text) =>
        this with { Details = Details with { History = [.. Details.History, text] } };

    /// <summary>A row of one channel; the channel after the last is alpha.</summary>
    internal Span<double> Row(int channel, int row) =>
        channel < Channels ? Pixels.Row(channel, row) : Alpha!.Row(0, row);

    internal Span<double> Plane(int channel) => channel < Channels ? Pixels.Plane(channel) : Alpha!.AsSpan();

    /// <summary>Sets a channel of a row from every <paramref name="stride"/>-th value.</summary>
    internal void Scatter(int channel, int row, ReadOnlySpan<double> values, int stride, int first = 0, int step = 1)
    {
        var target = Row(channel, row)[first..];
        for (int column = 0, i = 0; column < target.Length && i < values.Length; column += step, i += stride)
        {
            target[column] = values[i];
        }
    }

    /// <summary>The rows with their channels interleaved, in the machine's byte order, in one reused buffer.</summary>
    internal IEnumerable<byte[]> EncodeRows()
    {
        int[] order = StoredOrder;
        int stride = order.Length;
        var values = new double[Columns * stride];
        var bytes = new byte[RowBytes];
        for (int row = 0; row < Rows; row++)
        {
            for (int channel = 0; channel < stride; channel++)
            {
                var source = Row(order[channel], row);
                for (int column = 0; column < source.Length; column++)
                {
                    values[(column * stride) + channel] = source[column];
                }
            }

            Format.Encode(values, bytes);
            yield return bytes;
        }
    }

    /// <summary>The rows of one channel after another, likewise.</summary>
    internal IEnumerable<byte[]> EncodePlanes()
    {
        var bytes = new byte[Columns * Format.Bytes];
        foreach (int channel in StoredOrder)
        {
            for (int row = 0; row < Rows; row++)
            {
                Format.Encode(Row(channel, row), bytes);
                yield return bytes;
            }
        }
    }
}
