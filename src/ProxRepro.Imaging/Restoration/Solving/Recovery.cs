using System.Numerics.Tensors;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Imaging;

/// <summary>Minimises the data terms of one channel of one tile plus a prior, and keeps the latest solution.</summary>
internal sealed class Recovery
{
    /// <summary>Up to this many deviations of the noise, rounding to single precision is lost in it.</summary>
    private const double MostSingleRange = 5000, LeastSingleTolerance = 1e-3;

    private readonly SolverOptions options;
    private readonly CancellationToken cancellation;
    private readonly View[] views;
    private readonly NdArray? variance;
    private readonly bool isBlank;

    /// <summary>The solver's unit. In single precision it is the noise, so that the data's scale has no say.</summary>
    private readonly double unit;

    /// <summary>A sky that must come to rest before a solve ends, in place of the solver's own test.</summary>
    private readonly Sky? awaitedSky;

    public Recovery(
        View[] views,
        ImagePrior prior,
        bool isNonnegative,
        SolverOptions options,
        CancellationToken token,
        Sky? awaitedSky = null)
    {
        double noise = views[0].Noise.Deviation;
        double most = views.Max(view => TensorPrimitives.Max<double>(view.Data.AsSpan()));
        double least = views.Min(view => TensorPrimitives.Min<double>(view.Data.AsSpan()));
        bool isSingle = Math.Max(most, -least) < MostSingleRange * views.Min(view => view.Noise.Deviation)
            && awaitedSky is null && options.Tolerance >= LeastSingleTolerance;
        (this.views, this.awaitedSky, cancellation, unit) = (views, awaitedSky, token, isSingle ? noise : 1);
        this.options = options with { Precision = isSingle ? Precision.Single : Precision.Double };
        View[] scaled = isSingle ? [.. views.Select(view => view.Scaled(1 / unit))] : views;
        Terms = new DataTerms(scaled, isNonnegative, Regularization.Multiple(prior));
        Estimate = Terms.Extend(views[0].Data);
        isBlank = most - least <= 1e-6 * noise;
        variance = views[0].Variance is { } map ? Terms.Extend(map) : null;
    }

    /// <summary>In the solver's unit.</summary>
    public DataTerms Terms { get; }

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
            : awaitedSky is { } sky ? options with { Tolerance = 0, Observer = sky.UntilStill(views[0], Terms) }
            : options;
        var prior = regularization with { Weight = regularization.Weight / unit, Knee = regularization.Knee / unit };
        var result = Solver.Solve(
            prior.AddTo(Terms.Problem, variance), settings with { Start = Estimate * (1 / unit) }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        (Estimate, Objective) = (unit * result.Solution, unit * unit * result.Objective);
        bool isStill = result.StopReason == StopReason.StoppedByObserver;
        return (result.Iterations, isStill ? StopReason.Converged : result.StopReason);
    }

    /// <summary>Improves the latest solution with the nonlocal prior, in the groups of a guide, if any.</summary>
    public void Refine(NonlocalModel model, NdArray? guide, GroupLaplacian<float> memory, Action<double> progress)
    {
        if (!isBlank)
        {
            int threads = Math.Min(options.Threads ?? int.MaxValue, Environment.ProcessorCount);
            using var rounds = new NonlocalRounds(
                [.. Terms.Linearize(views, Estimate)], Estimate, variance, model, memory, threads);
            Estimate = rounds.Run(guide is null ? null : Terms.Extend(guide), progress, cancellation);
        }
    }

    /// <summary>What a view would show of the latest solution without noise.</summary>
    public NdArray Predict(int view) => Terms.Predict(view, Estimate);
}
