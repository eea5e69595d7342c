using System.Numerics.Tensors;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Imaging;

/// <summary>
/// Minimises the data terms of one channel of one tile plus a prior, in two or three dimensions, and keeps the latest
/// solution.
/// </summary>
internal sealed class Recovery : IRecovery
{
    /// <summary>
    /// Single precision serves values up to this many deviations of the noise, whose rounding is then under a
    /// thousandth of the noise, and tolerances down to that thousandth.
    /// </summary>
    private const double MostSingleRange = 5000, LeastSingleTolerance = 1e-3;

    /// <summary>Data that varies by less than this share of the noise is constant.</summary>
    private const double ConstantRange = 1e-6;

    private readonly Measurement[] views;
    private readonly RecoverySettings settings;
    private readonly CancellationToken cancellation;
    private readonly Precision precision;
    private readonly Problem misfit;
    private readonly bool isConstant;

    /// <summary>
    /// In single precision the unit is the noise, so that rounding does not depend on the data's units.
    /// </summary>
    private readonly ValueScale scale;

    /// <summary>The latest solution, on the padded grid and in the solver's units.</summary>
    private NdArray solution;

    /// <param name="views">The data.</param>
    /// <param name="prior">The kind of prior that it will be solved with.</param>
    /// <param name="settings">How to solve.</param>
    /// <param name="cancellation">Ends a solve.</param>
    /// <param name="grid">That of an earlier tile under this prior, which is used again if it fits.</param>
    public Recovery(
        Measurement[] views,
        ImagePrior prior,
        RecoverySettings settings,
        CancellationToken cancellation,
        PaddedGrid? grid = null)
    {
        (this.views, this.settings, this.cancellation) = (views, settings, cancellation);
        double noise = views[0].Noise.Deviation;
        double most = views.Max(view => TensorPrimitives.Max<double>(view.Data.AsSpan()));
        double least = views.Min(view => TensorPrimitives.Min<double>(view.Data.AsSpan()));
        bool isSingle = settings.FixedSteps is not null
            || (Math.Max(most, -least) < MostSingleRange * views.Min(view => view.Noise.Deviation)
                && settings.Solver.Tolerance >= LeastSingleTolerance);
        precision = isSingle ? Precision.Single : Precision.Double;
        scale = new(settings.Origin, isSingle ? noise : 1);
        isConstant = most - least <= ConstantRange * noise;
        Grid = grid is not null && grid.Fits(views) ? grid : new PaddedGrid(views, Regularization.SideMultiple(prior));
        misfit = new DataTerms(Grid, [.. views.Select(view => view.In(scale))])
            .ToProblem(settings.IsBounded, settings.DoubtedViews);
        solution = Start();
    }

    public PaddedGrid Grid { get; }

    public double Objective { get; private set; }

    /// <summary>The latest solution, within the frame.</summary>
    public NdArray Image => scale.ToImage(Grid.Crop(solution));

    /// <summary>What a view would show of the latest solution without noise.</summary>
    public NdArray Predict(int view) => scale.ToImage(Grid.Crop(Grid.Blur(view)?.Apply(solution) ?? solution));

    /// <summary>Makes the next solve start from the data again.</summary>
    public void Reset() => solution = Start();

    public (int Iterations, StopReason Reason) Solve(Regularization regularization) => Solve(regularization, null);

    /// <summary>Solves from the latest solution, with a number of iterations or else to the tolerance.</summary>
    public (int Iterations, StopReason Reason) Solve(Regularization regularization, int? exactIterations)
    {
        // A blank frame, a clipped tile or the colour of a grey picture is its own solution.
        if (isConstant || exactIterations == 0)
        {
            return (0, StopReason.Converged);
        }

        var prior = regularization with
        {
            Weight = regularization.Weight / scale.Unit,
            Knee = regularization.Knee / scale.Unit,
        };
        var problem = prior.AddTo(misfit, Variance());
        var options = settings.Solver with
        {
            Start = solution.Freeze(),
            Precision = precision,
            FixedSteps = settings.FixedSteps?.For(problem, prior.Weight, settings.IsBounded),
            SkipsDuals = settings.FixedSteps is not null,
        };
        options = exactIterations is { } count ? options with { Tolerance = 0, MaxIterations = count } : options;
        var result = Solver.Solve(problem, options, cancellation);
        cancellation.ThrowIfCancellationRequested();
        (solution, Objective) = (result.Solution, scale.Unit * scale.Unit * result.Objective);
        return (result.Iterations, result.StopReason);
    }

    /// <summary>Improves the latest solution with the nonlocal prior, in the patch groups of a guide, if any.</summary>
    public void Refine(NonlocalModel model, NdArray? guide, GroupLaplacian<float> memory, Action<double> progress)
    {
        if (!isConstant)
        {
            int threads = Math.Min(settings.Solver.Threads ?? int.MaxValue, Environment.ProcessorCount);
            var pilot = scale.ToImage(solution.Clone());
            using var rounds = new NonlocalRounds(
                [.. new DataTerms(Grid, views).Linearize(pilot)], pilot, Variance(), model, memory, threads);
            solution = scale.ToSolver(rounds.Run(guide is null ? null : Grid.Extend(guide), progress, cancellation));
        }
    }

    private NdArray Start() => scale.ToSolver(Grid.Extend(views[0].Data));

    private NdArray? Variance() => views[0].Variance is { } map ? Grid.Extend(map) : null;
}
