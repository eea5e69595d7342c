using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// One view of the distance-driven projection: a bin takes from each pixel the share of its width that it overlaps.
/// The image is taken as the lines, rows or columns, that the rays cross more squarely.
/// </summary>
/// <remarks>
/// Seen along the rays, pixel j of line i covers [j + s_i, j + s_i + 1]. Let x_i be the line moved by ⌊s_i⌋, and f_i
/// the rest of s_i. Its mass below a bin edge at c + f is Σ_{k&lt;c} x_i[k] + (f − f_i)·x_i[f_i ≤ f ? c : c − 1].
/// So lines and edges are swept in the order of their fractions, keeping A = Σ x_i and B = Σ f_i x_i. Each edge reads
/// two cells, and the work on pixels is contiguous, with nothing to gather.
/// </remarks>
internal sealed unsafe class RadonView
{
    /// <summary>Empty cells at each end, where the edges that miss the image lie.</summary>
    private const int Margin = 2;

    private readonly int width, cells, bins;
    private readonly double firstShift, shiftStep, firstEdge, edgeStep, gain;
    private readonly bool reversed;

    /// <summary>Line i as i and edge k as ~k, by rising fraction.</summary>
    private readonly int[] sweep;

    /// <param name="image">The image's size.</param>
    /// <param name="degrees">θ: the point (x, y), with y up, falls on x cos θ + y sin θ.</param>
    /// <param name="bins">The number of bins.</param>
    /// <param name="spacing">Their width, in pixels.</param>
    /// <param name="axis">Where the middle of the image falls, in bins.</param>
    public RadonView(Shape image, double degrees, int bins, double spacing, double axis)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        ByColumns = Math.Abs(sin) > Math.Abs(cos);
        var (along, across) = ByColumns ? (-sin, cos) : (cos, -sin);
        int lines = ByColumns ? image.Columns : image.Rows;
        (width, cells, this.bins) = (image.PlaneLength / lines, Cells(image), bins);
        (reversed, gain, shiftStep, edgeStep) = (along < 0, 1 / spacing, across / along, spacing / Math.Abs(along));
        firstShift = Margin + (lines / 2.0) - (shiftStep * (lines - 1) / 2);
        firstEdge = Margin + ((lines + width) / 2.0) - (edgeStep * ((reversed ? bins - 1 - axis : axis) + 0.5));
        sweep = [.. Enumerable.Range(~bins, bins + 1 + lines)];
        Array.Sort(Array.ConvertAll(sweep, stop => Place(stop).Fraction), sweep);
    }

    /// <summary>Whether it takes the image transposed.</summary>
    public bool ByColumns { get; }

    /// <summary>The number of doubles of workspace that a view needs.</summary>
    public static int Workspace(Shape image, int bins) => (2 * Cells(image)) + bins + 1;

    [MethodImpl(Loop.Hot)]
    public void Project(double* image, double* view, double* work)
    {
        double* a = work, b = a + cells, passed = b + cells;
        new Span<double>(work, 2 * cells).Clear();
        foreach (int stop in sweep)
        {
            var (c, f) = Place(stop);
            if (stop >= 0)
            {
                AddLine(image + (stop * width), f, a + c, b + c);
            }
            else
            {
                passed[~stop] = (f * (a[c] - a[c - 1])) - (b[c] - b[c - 1]);
            }
        }

        double below = 0;
        for (int k = 0, cell = Place(~0).Cell; k <= bins; k++)
        {
            var (c, f) = Place(~k);
            double part = passed[k] + (f * a[c - 1]) - b[c - 1], mass = part - below;
            for (below = part; cell < c; cell++)
            {
                mass += a[cell];
            }

            if (k > 0)
            {
                view[Bin(k - 1)] = gain * mass;
            }
        }
    }

    /// <summary>Adds the adjoint to the image: each step of <see cref="Project"/>, transposed, in reverse.</summary>
    [MethodImpl(Loop.Hot)]
    public void BackProject(double* view, double* image, double* work)
    {
        double* a = work, b = a + cells, jumps = b + cells;
        new Span<double>(work, 2 * cells).Clear();
        double before = 0;
        for (int k = 0, cell = 0; k <= bins; k++)
        {
            var (c, f) = Place(~k);
            for (; cell < c; cell++)
            {
                a[cell] += before;
            }

            double after = k < bins ? gain * view[Bin(k)] : 0;
            (jumps[k], before) = (before - after, after);
            a[c - 1] += f * jumps[k];
            b[c - 1] -= jumps[k];
        }

        for (int n = sweep.Length - 1; n >= 0; n--)
        {
            int stop = sweep[n];
            var (c, f) = Place(stop);
            if (stop >= 0)
            {
                TakeLine(image + (stop * width), f, a + c, b + c);
            }
            else
            {
                double jump = jumps[~stop];
                a[c] += f * jump;
                a[c - 1] -= f * jump;
                b[c] -= jump;
                b[c - 1] += jump;
            }
        }
    }

    private static int Cells(Shape image) => image.Rows + image.Columns + (2 * Margin) + 1;

    [MethodImpl(Loop.Inline)]
    private int Bin(int k) => reversed ? bins - 1 - k : k;

    [MethodImpl(Loop.Inline)]
    private (int Cell, double Fraction) Place(int stop)
    {
        double at = stop >= 0 ? firstShift + (stop * shiftStep) : firstEdge + (~stop * edgeStep);
        at = at > 1 ? at < cells - 1 ? at : cells - 1 : 1;
        int cell = double.ConvertToIntegerNative<int>(at);
        return (cell, at - cell);
    }

    [MethodImpl(Loop.Inline)]
    private void AddLine(double* line, double fraction, double* a, double* b)
    {
        nint j = 0, length = width;
        for (var f = Vector.Create(fraction); j <= length - Vector<double>.Count; j += Vector<double>.Count)
        {
            var x = Vector.Load(line + j);
            (x + Vector.Load(a + j)).Store(a + j);
            Vector.MultiplyAddEstimate(x, f, Vector.Load(b + j)).Store(b + j);
        }

        for (; j < length; j++)
        {
            a[j] += line[j];
            b[j] += fraction * line[j];
        }
    }

    [MethodImpl(Loop.Inline)]
    private void TakeLine(double* line, double fraction, double* a, double* b)
    {
        nint j = 0, length = width;
        for (var f = Vector.Create(fraction); j <= length - Vector<double>.Count; j += Vector<double>.Count)
        {
            var sum = Vector.Load(line + j) + Vector.Load(a + j);
            Vector.MultiplyAddEstimate(Vector.Load(b + j), f, sum).Store(line + j);
        }

        for (; j < length; j++)
        {
            line[j] += a[j] + (fraction * b[j]);
        }
    }
}
