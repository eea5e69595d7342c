using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

// From what a file stores to what it means.
public sealed partial record StoredImage
{
    /// <summary>NumPy's (rows, columns, 1, 3 or 4), which could also be a stack of narrow planes.</summary>
    internal bool LooksChannelsLast => Pixels.Shape is { Rank: 3, Planes: > 4, Columns: 1 or 3 or 4 }
        && Alpha is null && Details is { ComplexRank: null, IsRgb: null, ChannelsLast: false }
        && Metadata.Header.Count == 0;

    /// <summary>The same values in another format. The alpha is scaled, since opaque must stay opaque.</summary>
    internal StoredImage In(SampleFormat format) =>
        this with { Format = format, Alpha = Alpha is null ? null : Alpha * (format.Opaque / Format.Opaque) };

    /// <summary>Narrows the range to what the file declares, unless its own values belie that.</summary>
    internal StoredImage WithMaximum(double? maximum) =>
        Format.Kind == SampleKind.UnsignedInteger && maximum is >= 1 and { } top && top < Format.Maximum
        && double.IsInteger(top) && TensorPrimitives.Max<double>(Pixels.AsSpan()) <= top
        && (Alpha is null || TensorPrimitives.Max<double>(Alpha.AsSpan()) <= top)
            ? this with { Format = Format with { Maximum = top } }
            : this;

    /// <summary>Samples of under 8 bits, scaled to run to 255.</summary>
    internal StoredImage StretchedToBytes() =>
        In(SampleFormat.Unsigned8) with { Pixels = Pixels * (255 / Format.Maximum) };

    /// <summary>Looks the first channel up in a table for each colour.</summary>
    internal StoredImage ThroughPalette(byte[][] maps)
    {
        var pixels = new NdArray(new Shape(maps.Length, Rows, Columns));
        var indices = Plane(0);
        foreach (var (channel, map) in maps.Index())
        {
            var plane = pixels.Plane(channel);
            for (int i = 0; i < plane.Length; i++)
            {
                plane[i] = indices[i] >= 0 && indices[i] < map.Length
                    ? map[(int)indices[i]]
                    : throw FileChecks.Damaged("a pixel is not in its palette");
            }
        }

        return (In(SampleFormat.Unsigned8) with { Pixels = pixels }).WithEqualChannelsMerged();
    }

    internal StoredImage WithEqualChannelsMerged() =>
        Enumerable.Range(1, Channels - 1).All(channel => Plane(channel).SequenceEqual(Plane(0)))
            ? this with { Pixels = new NdArray(new Shape(Rows, Columns), Plane(0)) }
            : this;

    /// <summary>Takes an array that looks like a picture in NumPy's layout as grey, colour or RGBA.</summary>
    internal StoredImage WithChannelsFirst() => LooksChannelsLast ? WithChannelsFrom(2, hasAlpha: Columns == 4) : this;

    /// <summary>Moves the second (1) or last (2) of three axes to the front.</summary>
    internal StoredImage WithChannelsFrom(int axis, bool hasAlpha)
    {
        var (samples, columns) = axis == 2 ? (Columns, Rows) : (Rows, Columns);
        var image = Blank(Channels, columns, samples - (hasAlpha ? 1 : 0), hasAlpha, Format);
        for (int row = 0; row < image.Rows; row++)
        {
            for (int channel = 0; channel < samples; channel++)
            {
                var values = axis == 2 ? Plane(row)[channel..] : Row(row, channel);
                image.Scatter(channel, row, values, axis == 2 ? samples : 1);
            }
        }

        return image with { Metadata = Metadata, Details = Details with { ChannelsLast = axis == 2 } };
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
        return image with { Metadata = Metadata, Details = Details with { Resolution = resolution } };
    }
}
