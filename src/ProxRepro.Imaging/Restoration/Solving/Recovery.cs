using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>
/// The convex problem for one channel of one tile: Σ_k misfit(H_k x, y_k) + w·prior(x). The unknown x reaches beyond
/// the frame by the radius of the blur, and only observed pixels count in the misfit, so no periodic convolution wraps.
/// </summary>
internal sealed class Recovery
{
    private const int WaveletMoments = 3, WaveletLevels = 4;

    private readonly Problem fidelity;
    private readonly Convolution?[] blurs;
    private readonly Region frame;
    private readonly ImagePrior prior;
    private readonly SolverOptions options;
    private readonly CancellationToken cancellation;
    private readonly bool isBlank;
    private NdArray estimate;

    public Recovery(View[] views, ImagePrior prior, bool isNonnegative, SolverOptions options, CancellationToken token)
    {
        (this.prior, this.options, cancellation) = (prior, options, token);
        var seen = views[0].Data.Shape;
        int multiple = prior == ImagePrior.Wavelet ? 1 << WaveletLevels : 4;
        var shape = new Shape(
            FastLength(seen.Rows + views.Max(view => view.Psf.Shape.Rows) - 1, multiple),
            FastLength(seen.Columns + views.Max(view => view.Psf.Shape.Columns) - 1, multiple));
        frame = new((shape.Rows - seen.Rows) / 2, (shape.Columns - seen.Columns) / 2, seen.Rows, seen.Columns);
        var whole = new Region(-frame.Top, -frame.Left, shape.Rows, shape.Columns);

        double range = views.Max(view => TensorPrimitives.Max<double>(view.Data.AsSpan()))
            - views.Min(view => TensorPrimitives.Min<double>(view.Data.AsSpan()));
        isBlank = range <= 1e-6 * views[0].Noise;
        estimate = whole.Cut(views[0].Data, extend: true);
        blurs = [.. views.Select(view => view.Psf.Length > 1 ? new Convolution(view.Psf, shape) : null)];
        fidelity = isNonnegative ? new Problem(shape, Box.Nonnegative) : new Problem(shape);
        foreach (var (view, blur) in views.Zip(blurs))
        {
            NdArray data = whole.Cut(view.Data), known = whole.Cut(view.Known ?? NdArray.Filled(seen, 1));
            double weight = Math.Pow(views[0].Noise / view.Noise, 2);
            if (view.Level is { } level)
            {
                // Near the level, level·KL(y, u) is ½(u − y)², so a weight means the same under both models.
                var mask = Diagonal.Mask(known);
                var divergence = new KullbackLeibler(mask.Apply(data), weight * level);
                fidelity = fidelity.Add(divergence, blur is null ? mask : mask * blur);
            }
            else
            {
                var squares = new Penalty(Profile.HalfSquare, new Singleton(data), Grouping.Element, weight, known);
                fidelity = fidelity.Add(squares, blur);
            }
        }
    }

    /// <summary>The latest solution, within the frame.</summary>
    public NdArray Image => frame.Cut(estimate);

    /// <summary>Solves, starting from the latest solution.</summary>
    public (int Iterations, StopReason Reason) Solve(Regularization regularization, int? exactIterations = null)
    {
        // A blank frame, a clipped tile or the colour of a grey picture is its own solution.
        if (isBlank || exactIterations == 0)
        {
            return (0, StopReason.Converged);
        }

        var settings = exactIterations is { } count ? options with { Tolerance = 0, MaxIterations = count } : options;
        var result = Solver.Solve(Regularized(regularization), settings with { Start = estimate }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        estimate = result.Solution;
        return (result.Iterations, result.StopReason);
    }

    /// <summary>What a view would show of the latest solution without noise.</summary>
    public NdArray Predict(int view) => frame.Cut(blurs[view]?.Apply(estimate) ?? estimate);

    /// <summary>The least multiple from <paramref name="length"/> up with no prime factor above 7.</summary>
    private static int FastLength(int length, int multiple)
    {
        static int Without(int n, int prime) => n % prime == 0 ? Without(n / prime, prime) : n;
        int count = (length + multiple - 1) / multiple;
        while (Without(Without(Without(Without(count, 2), 3), 5), 7) > 1)
        {
            count++;
        }

        return count * multiple;
    }

    private Problem Regularized(Regularization regularization)
    {
        var (weight, curvature, knee) = regularization;
        var (problem, shape) = (fidelity, fidelity.Shape);
        switch (prior)
        {
            case ImagePrior.Wavelet:
                var wavelets = new WaveletTransform(shape, WaveletMoments, WaveletLevels);
                return problem.Add(Penalty.L1(weight, wavelets.DetailMask()), wavelets);
            case ImagePrior.HuberTV:
                return problem.Add(Penalty.HuberMixedNorm(knee, weight / knee), new ImageGradient(shape));
        }

        if (curvature < 1)
        {
            problem = problem.Add(Penalty.MixedNorm(weight * (1 - curvature)), new ImageGradient(shape));
        }

        return curvature > 0 ? problem.Add(Penalty.MixedNorm(weight * curvature), new ImageHessian(shape)) : problem;
    }
}
