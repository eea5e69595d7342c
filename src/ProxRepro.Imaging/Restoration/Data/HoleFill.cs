namespace ProxRepro.Imaging;

/// <summary>
/// A smooth first guess at missing pixels by pull-push interpolation (Gortler et al., The Lumigraph, 1996): the known
/// pixels are averaged down a pyramid, and the holes are filled bilinearly on the way back up.
/// </summary>
internal static class HoleFill
{
    /// <summary>Overwrites the pixels of a plane at which <paramref name="known"/> is zero.</summary>
    public static void Apply(Span<double> plane, NdArray known)
    {
        var (rows, columns) = (known.Shape.Rows, known.Shape.Columns);
        if (plane.Length == 1 || !known.AsSpan().Contains(0))
        {
            plane[0] = known[0] > 0 ? plane[0] : 0;
            return;
        }

        var shape = new Shape((rows + 1) / 2, (columns + 1) / 2);
        NdArray coarse = new(shape), counts = new(shape);
        for (int i = 0; i < plane.Length; i++)
        {
            if (known[i] > 0)
            {
                int j = (i / columns / 2 * shape.Columns) + (i % columns / 2);
                counts[j] += known[i];
                coarse[j] += (plane[i] - coarse[j]) * known[i] / counts[j];
            }
        }

        Apply(coarse.AsSpan(), counts);
        for (int i = 0; i < plane.Length; i++)
        {
            if (known[i] == 0)
            {
                var (row, nextRow) = Neighbours(i / columns, shape.Rows);
                var (column, nextColumn) = Neighbours(i % columns, shape.Columns);
                plane[i] = ((9 * coarse[row, column]) + (3 * (coarse[row, nextColumn] + coarse[nextRow, column]))
                    + coarse[nextRow, nextColumn]) / 16;
            }
        }
    }

    /// <summary>The two coarse pixels that a fine one lies between, nearest first.</summary>
    private static (int Near, int Far) Neighbours(int fine, int count) =>
        (fine / 2, Math.Clamp((fine / 2) + (fine % 2 == 0 ? -1 : 1), 0, count - 1));
}
