namespace ProxRepro.Imaging;

/// <summary>
/// How the variance of the noise depends on the brightness, relative to that at the image's mean value.
/// </summary>
internal abstract record NoiseLaw
{
    /// <summary>
    /// Variances that scatter less than this, as a root mean square logarithm, are taken as constant.
    /// </summary>
    protected const double LeastSpread = 0.25;

    /// <summary>The least relative variance, so that no pixel passes for exact.</summary>
    protected const double LeastFloor = 0.01;

    /// <summary>The least relative variance at any brightness.</summary>
    public abstract double Floor { get; }

    /// <summary>The relative variance at a brightness.</summary>
    public abstract double At(double value);

    /// <summary>The relative variance that one noisy value stands for, without bias.</summary>
    public virtual double Unbiased(double value) => At(value);

    /// <summary>The same law in other units.</summary>
    public abstract NoiseLaw In(ValueScale scale);

    /// <summary>
    /// The relative variance at each pixel, from the mean of its neighbours. A weight that depended on the pixel's own
    /// noise would favour low values, and lose flux.
    /// </summary>
    public NdArray Map(NdArray data)
    {
        var (map, rows, columns) = (new NdArray(data.Shape), data.Shape.Rows, data.Shape.Columns);
        for (int line = 0; line < data.Shape.Planes * rows; line++)
        {
            var (plane, row) = Math.DivRem(line, rows);
            Span<double> above = data.Row(plane, Math.Max(row - 1, 0)), here = data.Row(plane, row);
            Span<double> below = data.Row(plane, Math.Min(row + 1, rows - 1)), target = map.Row(plane, row);
            for (int c = 0; c < columns; c++)
            {
                int left = Math.Max(c - 1, 0), right = Math.Min(c + 1, columns - 1);
                target[c] = At((above[left] + above[c] + above[right] + here[left] + here[right]
                    + below[left] + below[c] + below[right]) / 8);
            }
        }

        return map;
    }
}
