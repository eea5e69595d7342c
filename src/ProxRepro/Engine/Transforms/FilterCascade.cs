using System.Numerics.Tensors;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The levels of an undecimated wavelet transform, with their workspace. Level ℓ filters the last approximation along
/// the rows and then down the columns, by y_i = Σ h_k x_{i + 2^ℓ k} with the low and the high filter.
/// </summary>
internal sealed class FilterCascade(Shape shape, double[] low, double[] high)
{
    private readonly NdArray lowAlong = new(shape), highAlong = new(shape);

    public void Analyse(ReadOnlySpan<double> x, double _, Span<double> bands)
    {
        int n = shape.Length;
        for (int start = 0, step = 1; start + n < bands.Length; start += 3 * n, step *= 2)
        {
            Filter(x, low, 0, step, lowAlong.AsSpan());
            Filter(x, high, 0, step, highAlong.AsSpan());
            Filter(highAlong.AsSpan(), low, step, 0, bands[start..]);
            Filter(lowAlong.AsSpan(), high, step, 0, bands[(start + n)..]);
            Filter(highAlong.AsSpan(), high, step, 0, bands[(start + (2 * n))..]);
            Filter(lowAlong.AsSpan(), low, step, 0, bands[^n..]);
            x = bands[^n..];
        }
    }

    public void Synthesise(ReadOnlySpan<double> bands, double _, Span<double> x)
    {
        int n = shape.Length;
        bands[^n..].CopyTo(x);
        for (int level = (bands.Length / n / 3) - 1; level >= 0; level--)
        {
            int back = -1 << level;
            var details = bands[(3 * level * n)..];
            Filter(x, low, back, 0, lowAlong.AsSpan());
            Filter(details[n..], high, back, 0, lowAlong.AsSpan(), add: true);
            Filter(details, low, back, 0, highAlong.AsSpan());
            Filter(details[(2 * n)..], high, back, 0, highAlong.AsSpan(), add: true);
            Filter(lowAlong.AsSpan(), low, 0, back, x);
            Filter(highAlong.AsSpan(), high, 0, back, x, add: true);
        }
    }

    private static int Wrap(int index, int period) => ((index % period) + period) % period;

    /// <summary>y[i, j] = Σ h_k x[i + k·down, j + k·across], periodically, a row at a time.</summary>
    private void Filter(ReadOnlySpan<double> x, double[] h, int down, int across, Span<double> y, bool add = false)
    {
        var (rows, columns) = (shape.Rows, shape.Columns);
        for (int line = 0; line < shape.Planes * rows; line++)
        {
            var sum = y.Slice(line * columns, columns);
            if (!add)
            {
                sum.Clear();
            }

            for (int k = 0, i = line % rows; k < h.Length; k++)
            {
                var row = x.Slice((line - i + Wrap(i + (k * down), rows)) * columns, columns);
                int shift = Wrap(k * across, columns);
                TensorPrimitives.MultiplyAddEstimate(row[shift..], h[k], sum[..^shift], sum[..^shift]);
                TensorPrimitives.MultiplyAddEstimate(row[..shift], h[k], sum[^shift..], sum[^shift..]);
            }
        }
    }
}
