namespace ProxRepro.Imaging;

/// <summary>One page of an image file: its values, and what it takes to write others in the same way.</summary>
/// <param name="Pixels">The stored values: (rows, columns), or (channels, rows, columns) without alpha.</param>
/// <param name="Format">The type and range of the samples.</param>
public sealed record StoredImage(NdArray Pixels, SampleFormat Format)
{
    /// <summary>The opacity, (rows, columns) in the range of <see cref="Format"/>, if the file has one.</summary>
    public NdArray? Alpha { get; init; }

    /// <summary>The axes, calibration and optics of the stack that the page belongs to.</summary>
    public ImageMetadata Metadata { get; init; } = new();

    internal FileDetails Details { get; init; } = new();

    /// <summary>Three channels that are the colours of a picture, as against stains or bands.</summary>
    internal bool IsPhotograph => Channels == 3 && Details.IsRgb != false && Metadata.Channels.Count < 2;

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

    /// <summary>Sets a channel of a row from every <paramref name="stride"/>-th value.</summary>
    internal void Scatter(int channel, int row, ReadOnlySpan<double> values, int stride, int firstColumn = 0)
    {
        var target = Row(channel, row)[firstColumn..];
        for (int column = 0, i = 0; column < target.Length && i < values.Length; column++, i += stride)
        {
            target[column] = values[i];
        }
    }

    /// <summary>The rows with their channels interleaved, in the machine's byte order, in one reused buffer.</summary>
    internal IEnumerable<byte[]> EncodeRows()
    {
        int stride = SamplesPerPixel;
        var values = new double[Columns * stride];
        var bytes = new byte[RowBytes];
        for (int row = 0; row < Rows; row++)
        {
            for (int channel = 0; channel < stride; channel++)
            {
                var source = Row(channel, row);
                for (int column = 0; column < source.Length; column++)
                {
                    values[(column * stride) + channel] = source[column];
                }
            }

            Format.Encode(values, bytes);
            yield return bytes;
        }
    }

    /// <summary>Takes an array in NumPy's (rows, columns, 1, 3 or 4) layout as grey, colour or RGBA.</summary>
    internal StoredImage WithChannelsFirst()
    {
        if (Pixels.Shape is not { Rank: 3, Planes: > 4, Columns: 1 or 3 or 4 } shape || Alpha is not null)
        {
            return this;
        }

        var image = Blank(shape.Planes, shape.Rows, Math.Min(shape.Columns, 3), shape.Columns == 4, Format);
        for (int row = 0; row < image.Rows; row++)
        {
            for (int channel = 0; channel < shape.Columns; channel++)
            {
                image.Scatter(channel, row, Pixels.Plane(row)[channel..], shape.Columns);
            }
        }

        return this with { Pixels = image.Pixels, Alpha = image.Alpha, Details = Details with { ChannelsLast = true } };
    }

    /// <summary>The image as a viewer shows it, given its EXIF or TIFF orientation (1 to 8).</summary>
    internal StoredImage Upright(int orientation)
    {
        if (orientation is < 2 or > 8)
        {
            return this;
        }

        bool transpose = orientation > 4;
        bool flipRows = orientation is 3 or 4 or 6 or 7, flipColumns = orientation is 2 or 3 or 7 or 8;
        var image = Blank(transpose ? Columns : Rows, transpose ? Rows : Columns, Channels, Alpha is not null, Format);
        for (int channel = 0; channel < SamplesPerPixel; channel++)
        {
            for (int row = 0; row < Rows; row++)
            {
                var source = Row(channel, flipRows ? Rows - 1 - row : row);
                for (int column = 0; column < Columns; column++)
                {
                    image.Row(channel, transpose ? column : row)[transpose ? row : column] =
                        source[flipColumns ? Columns - 1 - column : column];
                }
            }
        }

        var resolution = transpose && Details.Resolution is var (x, y, unit) ? new(y, x, unit) : Details.Resolution;
        return this with { Pixels = image.Pixels, Alpha = image.Alpha, Details = Details with { Resolution = resolution } };
    }
}
