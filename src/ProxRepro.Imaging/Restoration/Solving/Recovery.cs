using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>Minimises the data terms of one channel of one tile plus a prior, and keeps the latest solution.</summary>
internal sealed class Recovery
{
    private readonly SolverOptions options;
    private readonly CancellationToken cancellation;
    private readonly View first;
    private readonly NdArray? variance;
    private readonly bool isBlank;

    public Recovery(View[] views, ImagePrior prior, bool isNonnegative, SolverOptions options, CancellationToken token)
    {
        (first, this.options, cancellation) = (views[0], options, token);
        Terms = new DataTerms(views, isNonnegative, Regularization.Multiple(prior));
        Estimate = Terms.Extend(views[0].Data);
        double range = views.Max(view => TensorPrimitives.Max<double>(view.Data.AsSpan()))
            - views.Min(view => TensorPrimitives.Min<double>(view.Data.AsSpan()));
        isBlank = range <= 1e-6 * views[0].Noise.Deviation;
        variance = views[0].Variance is { } map ? Terms.Extend(map) : null;
    }

    public DataTerms Terms { get; }

    /// <summary>A sky that must come to rest before a solve ends, in place of the solver's own test.</summary>
    public Sky? AwaitedSky { get; init; }

    /// <summary>The latest solution, with its margin beyond the frame.</summary>
    public NdArray Estimate { get; private set; }

    public double Objective { get; private set; }

    /// <summary>The latest solution, within the frame.</summary>
    public NdArray Image => Terms.Crop(Estimate);

    /// <summary>Solves, starting from the latest solution.</summary>
    public (int Iterations, StopReason Reason) Solve(Regularization regularization, int? exactIterations = null)
    {
        // A blank frame, a clipped tile or the colour of a grey picture is its own solution.
        if (isBlank || exactIterations == 0)
        {
            return (0, StopReason.Converged);
        }

        var settings = exactIterations is { } count ? options with { Tolerance = 0, MaxIterations = count }
            : AwaitedSky is { } sky ? options with { Tolerance = 0, Observer = sky.UntilStill(first, Terms) }
            : options;
        var result = Solver.Solve(
            regularization.AddTo(Terms.Problem, variance), settings with { Start = Estimate }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        (Estimate, Objective) = (result.Solution, result.Objective);
        bool isStill = result.StopReason == StopReason.StoppedByObserver;
        return (result.Iterations, isStill ? StopReason.Converged : result.StopReason);
    }

    /// <summary>What a view would show of the latest solution without noise.</summary>
    public NdArray Predict(int view) => Terms.Predict(view, Estimate);
}
