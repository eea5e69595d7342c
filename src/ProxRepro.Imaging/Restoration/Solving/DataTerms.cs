using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// Σ_k misfit(H_k x, y_k) for one channel of one tile, to which any prior can be added. The unknown x reaches beyond
/// the frame by the radius of the blur, and only observed pixels count, so no periodic convolution wraps. A misfit is
/// ½r² at the first view's noise, whatever its kind, so that a weight means the same under all.
/// </summary>
internal sealed class DataTerms
{
    /// <summary>Where the misfit turns from squares to absolute values, in deviations.</summary>
    private const double HuberKnee = 3;

    /// <summary>
    /// Under a doubtful blur the data also counts as sharp, with a weight μ that caps the gain near 1.4.
    /// </summary>
    private const double Restraint = 0.4;

    private readonly Convolution?[] blurs;
    private readonly Region frame, whole;

    /// <summary>States the terms for an unknown whose sides are a multiple of a number.</summary>
    public DataTerms(View[] views, bool isNonnegative, int multiple)
    {
        var seen = views[0].Data.Shape;
        var shape = new Shape(
            FastLength(seen.Rows + views.Max(view => view.Psf.Shape.Rows) - 1, multiple),
            FastLength(seen.Columns + views.Max(view => view.Psf.Shape.Columns) - 1, multiple));
        frame = new((shape.Rows - seen.Rows) / 2, (shape.Columns - seen.Columns) / 2, seen.Rows, seen.Columns);
        whole = new(-frame.Top, -frame.Left, shape.Rows, shape.Columns);
        blurs = [.. views.Select(view => view.Psf.Length > 1 ? new Convolution(view.Psf, shape) : null)];
        Problem = isNonnegative ? new Problem(shape, Box.Nonnegative) : new Problem(shape);
        foreach (var (view, blur) in views.Zip(blurs))
        {
            double weight = Math.Pow(views[0].Noise.Deviation / view.Noise.Deviation, 2);
            var terms = view.Noise.IsCounts ? Counts(view, blur, weight) : Squares(view, blur, weight);
            foreach (var (misfit, map) in terms)
            {
                Problem = Problem.Add(misfit, map);
            }

            if (view.Noise.IsBlurDoubted)
            {
                Problem = Problem.Add(Squares(view, null, Restraint * weight).First().Misfit);
            }
        }
    }

    /// <summary>The terms, with x ≥ 0 if that was asked for.</summary>
    public Problem Problem { get; }

    /// <summary>An image of the frame's size, extended to that of the unknown.</summary>
    public NdArray Extend(NdArray image) => whole.Cut(image, extend: true);

    /// <summary>The same with zeros.</summary>
    public NdArray Pad(NdArray image) => whole.Cut(image);

    /// <summary>The part of the unknown that lies within the frame.</summary>
    public NdArray Crop(NdArray x) => frame.Cut(x);

    /// <summary>What a view would show of x without noise.</summary>
    public NdArray Predict(int view, NdArray x) => Crop(blurs[view]?.Apply(x) ?? x);

    /// <summary>
    /// Squares with the terms' slope at x: counts take the variance of the fit, Huber's misfit is reweighted, and a
    /// saturated pixel stands for the fit if that is above it.
    /// </summary>
    public IEnumerable<WeightedSquares> Linearize(View[] views, NdArray x)
    {
        foreach (var (k, view) in views.Index())
        {
            double weight = Math.Pow(views[0].Noise.Deviation / view.Noise.Deviation, 2);
            NdArray target = whole.Cut(view.Data), precision = Precision(view, view.IsKnown);
            if (view.Saturated is not null || view.Noise.IsCounts || IsRobust(view, blurs[k]))
            {
                NdArray fit = blurs[k]?.Apply(x) ?? x, saturated = Pad(view.Saturated ?? new(view.Data.Shape));
                double knee = IsRobust(view, blurs[k]) ? HuberKnee * view.Noise.Deviation : double.PositiveInfinity;
                for (int i = 0; i < fit.Length; i++)
                {
                    target[i] = saturated[i] > 0 ? Math.Max(target[i], fit[i]) : target[i];
                    precision[i] = view.Noise.IsCounts && precision[i] > 0
                        ? 1 / view.Noise.Law!.At(fit[i])
                        : precision[i] * Math.Min(1, knee / Math.Abs(target[i] - fit[i]));
                }
            }

            yield return new(blurs[k] ?? (LinearOperator)new Identity(x.Shape), target, weight * precision)
            {
                HasHoles = view.Known is not null,
            };
            if (!view.Noise.IsCounts && Whitened(view, blurs[k]) is { } fine)
            {
                yield return fine with { Precision = weight * fine.Precision };
            }
        }
    }

    /// <summary>The least multiple from <paramref name="length"/> up with no prime factor above 7.</summary>
    public static int FastLength(int length, int multiple)
    {
        static int Without(int n, int prime) => n % prime == 0 ? Without(n / prime, prime) : n;
        int count = (length + multiple - 1) / multiple;
        while (Without(Without(Without(Without(count, 2), 3), 5), 7) > 1)
        {
            count++;
        }

        return count * multiple;
    }

    private static bool IsRobust(View view, Convolution? blur) =>
        view is { HasOutliers: true, Variance: null } && blur is not null;

    /// <summary>The inverse relative variance at the pixels that count, and 0 at all others.</summary>
    private NdArray Precision(View view, Func<int, bool> counts)
    {
        var precision = new NdArray(view.Data.Shape);
        var values = precision.AsSpan();
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = counts(i) ? 1 / view.RelativeVariance(i) : 0;
        }

        return whole.Cut(precision);
    }

    /// <summary>What each pixel allows: its value, or anything above it if it is saturated.</summary>
    private ConvexSet Allowed(View view)
    {
        var data = whole.Cut(view.Data);
        if (view.Saturated is null)
        {
            return new Singleton(data);
        }

        var upper = whole.Cut(view.Saturated);
        for (int i = 0; i < upper.Length; i++)
        {
            upper[i] = upper[i] > 0 ? double.PositiveInfinity : data[i];
        }

        return new Box(data, upper);
    }

    private IEnumerable<(ConvexFunction Misfit, LinearOperator? Map)> Squares(
        View view, Convolution? blur, double weight)
    {
        var profile = IsRobust(view, blur) ? Profile.Huber(HuberKnee * view.Noise.Deviation) : Profile.HalfSquare;
        var known = Precision(view, view.IsKnown);
        yield return (new Penalty(profile, Allowed(view), Grouping.Element, weight, known), blur);
        if (Whitened(view, blur) is var (map, target, precision))
        {
            var misfit = new Penalty(Profile.HalfSquare, new Singleton(target), Grouping.Element, weight, precision);
            yield return (misfit, map);
        }
    }

    /// <summary>Correlated noise: the filtered residual, where the filter covers measured pixels only.</summary>
    private WeightedSquares? Whitened(View view, Convolution? blur)
    {
        if (view.Noise.Whitener() is not { } kernel)
        {
            return null;
        }

        var shape = Problem.Shape;
        var precision = Precision(view, view.IsMeasured);
        var ones = NdArray.Filled(kernel.Shape, 1);
        var covered = new Convolution(ones, shape).Apply(Diagonal.Mask(precision).Apply(NdArray.Filled(shape, 1)));
        for (int i = 0; i < precision.Length; i++)
        {
            var (row, column) = Math.DivRem(i, shape.Columns);
            int room = Math.Min(Math.Min(row, shape.Rows - 1 - row), Math.Min(column, shape.Columns - 1 - column));
            precision[i] = room < kernel.Shape.Rows / 2 || covered[i] < ones.Length - 0.5 ? 0 : precision[i];
        }

        var filter = new Convolution(kernel, shape);
        return new(blur is null ? filter : filter * blur, filter.Apply(whole.Cut(view.Data)), precision);
    }

    /// <summary>Near the level, (level − offset)·KL(y − offset, u − offset) is ½(u − y)².</summary>
    private IEnumerable<(ConvexFunction Misfit, LinearOperator? Map)> Counts(
        View view, Convolution? blur, double weight)
    {
        var (level, offset, _) = view.Noise.Law!;
        var mask = Diagonal.Mask(Precision(view, view.IsMeasured));
        NdArray pedestal = mask.Apply(NdArray.Filled(Problem.Shape, offset));
        var counts = mask.Apply(whole.Cut(view.Data)) - pedestal;
        TensorPrimitives.Max(counts.AsSpan(), 0, counts.AsSpan());
        var divergence = new KullbackLeibler(counts, weight * (level - offset));
        yield return (offset == 0 ? divergence : divergence.Translated(pedestal), blur is null ? mask : mask * blur);
        if (view.Saturated is not null)
        {
            var precision = Precision(view, i => view.IsKnown(i) && !view.IsMeasured(i));
            yield return (new Penalty(Profile.HalfSquare, Allowed(view), Grouping.Element, weight, precision), blur);
        }
    }
}
