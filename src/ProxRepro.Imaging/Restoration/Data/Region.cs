namespace ProxRepro.Imaging;

/// <summary>A rectangle of pixels, which may reach outside an image.</summary>
internal readonly record struct Region(int Top, int Left, int Rows, int Columns)
{
    /// <summary>
    /// A sample holds 64×64 positions of a 3×3 stencil. This many cover more pixels than a 512² image has, so that
    /// such an image is taken whole, and a larger one costs no more.
    /// </summary>
    private const int SampleSide = 66, SampleCount = 80;

    public static Region Of(Shape shape) => new(0, 0, shape.Rows, shape.Columns);

    /// <summary>Covers the image with the fewest nearly equal regions of at most the given side.</summary>
    public static IEnumerable<Region> Tiles(Shape shape, int side)
    {
        static IEnumerable<(int Start, int Length)> Split(int length, int side)
        {
            long count = ((length - 1) / side) + 1;
            int Edge(int part) => (int)((long)part * length / count);
            return Enumerable.Range(0, (int)count).Select(part => (Edge(part), Edge(part + 1) - Edge(part)));
        }

        return from down in Split(shape.Rows, side)
               from across in Split(shape.Columns, side)
               select new Region(down.Start, across.Start, down.Length, across.Length);
    }

    /// <summary>What statistics are taken from: a small image whole, or a grid of patches over a large one.</summary>
    public static IEnumerable<Region> Samples(Shape shape) => shape.PlaneLength <= SampleCount * SampleSide * SampleSide
        ? [Of(shape)]
        : Tiles(shape, (int)Math.Sqrt(shape.PlaneLength / SampleCount) + 1)
            .Select(tile => tile.Resized(SampleSide, SampleSide, shape));

    /// <summary>A region of the given size about the same centre, moved and then cut to fit the image.</summary>
    public Region Resized(int rows, int columns, Shape image)
    {
        (rows, columns) = (Math.Min(rows, image.Rows), Math.Min(columns, image.Columns));
        return new(
            Math.Clamp(Top - ((rows - Rows) / 2), 0, image.Rows - rows),
            Math.Clamp(Left - ((columns - Columns) / 2), 0, image.Columns - columns),
            rows,
            columns);
    }

    /// <summary>A copy of this part of a plane; outside it, zero or the nearest pixel.</summary>
    public NdArray Cut(NdArray image, bool extend = false, int plane = 0)
    {
        var part = new NdArray(new Shape(Rows, Columns));
        CopyTo(part.AsSpan(), image, extend, plane);
        return part;
    }

    /// <summary>Like <see cref="Cut"/>, into a plane of zeros.</summary>
    public void CopyTo(Span<double> part, NdArray image, bool extend, int plane)
    {
        int skipped = Math.Max(-Left, 0), count = Math.Min(Left + Columns, image.Shape.Columns) - Left - skipped;
        for (int row = 0; row < Rows; row++)
        {
            int nearest = Math.Clamp(Top + row, 0, image.Shape.Rows - 1);
            if (extend || nearest == Top + row)
            {
                Span<double> source = image.Row(plane, nearest), target = part.Slice(row * Columns, Columns);
                source.Slice(Left + skipped, count).CopyTo(target[skipped..]);
                target[..skipped].Fill(extend ? source[0] : 0);
                target[(skipped + count)..].Fill(extend ? source[^1] : 0);
            }
        }
    }

    /// <summary>Overwrites this part of a plane.</summary>
    public void Paste(NdArray part, NdArray image, int plane = 0)
    {
        for (int row = 0; row < Rows; row++)
        {
            part.Row(0, row).CopyTo(image.Row(plane, Top + row)[Left..]);
        }
    }
}
