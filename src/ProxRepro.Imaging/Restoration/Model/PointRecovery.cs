namespace ProxRepro.Imaging;

/// <summary>
/// Restores one tile as smooth light s plus points p, after Magain, Courbin and Sohy (1998). It minimises
/// ½ Σ w (h∗s + k∗p − y)² + Σ λ ‖Hessian of s‖ + Σ μ p, over p ≥ 0 and s ≥ a floor, and the result is s + p.
/// </summary>
/// <remarks>
/// Three things keep stars from ringing. Points have a component of their own, which cannot go negative. They are
/// sharpened only to a <see cref="TargetPsf"/> t, with k = h/t. And near a bright star the smooth light cannot fall far
/// below its surroundings. The constants were set by trial on simulated star fields and two real frames.
/// </remarks>
internal sealed class PointRecovery : IRecovery
{
    /// <summary>The relative error of a PSF, which limits the weight w of a bright pixel.</summary>
    private const double PsfError = 0.03;

    /// <summary>μ is this many times d, where 1/d is the standard error of a point's flux: a 3σ detection.</summary>
    private const double Threshold = 3;

    /// <summary>
    /// μ grows by this power of the surroundings' spread over the noise. At 1, a galaxy's nucleus would lose flux.
    /// </summary>
    private const double ClutterPower = 0.5;

    /// <summary>
    /// In deviations. A pixel that is further from the fit, such as a faint cosmic ray, counts as this far.
    /// </summary>
    private const double MostResidual = 3;

    /// <summary>The side of the square that holds a restored point.</summary>
    private const int PointSide = 3;

    /// <summary>
    /// A point is spared μ only for its flux beyond this many pixels' worth of the glow under it. Otherwise the cusp of
    /// a bulge, which starts among the points, would stay there.
    /// </summary>
    private const double LeastFluxOverGlow = 3;

    /// <summary>The window of the floor, in widths of the PSF.</summary>
    private const double FloorWindow = 6;

    /// <summary>
    /// The floor holds where the image of the points is this many times the spread of their surroundings, and in a
    /// square of this many widths about such a pixel, which takes in the wings.
    /// </summary>
    private const double FloorContrast = 10, FloorReach = 6;

    /// <summary>A round that only prepares the next has this many iterations, and at most this part of all.</summary>
    private const int EarlyIterations = 50, EarlyPart = 4;

    /// <summary>
    /// Auto's dual steps for the data, the Hessian and the bounds, in units of the sky's noise. Left to adapt, they
    /// would follow the brightest star, and leave the sky unsolved. With a smaller step for the bounds, light swings
    /// between s and p, and the sky's level is still off when the solve stops. With a larger one, a bulge is slow to
    /// leave p.
    /// </summary>
    private const double DataStep = 0.05, HessianStep = 0.3, BoundStep = 0.03;

    /// <summary>Single precision serves up to this many deviations of the sky, and down to this tolerance.</summary>
    private const double MostSingleRange = 5e4, LeastSingleTolerance = 1e-3;

    /// <summary>
    /// Each round has a factor on λ, and the significance from which a point of the last round loses no more flux to μ
    /// (reweighted ℓ1; Candès, Wakin and Boyd, 2008). The first round trusts only the brightest points of the start,
    /// and smooths more, so that stars go into the points.
    /// </summary>
    private static readonly (double Smoothing, double Significance)[] Rounds = [(3, 50), (1, 5), (1, 5)];

    private readonly RecoverySettings settings;
    private readonly CancellationToken cancellation;
    private readonly PaddedGrid grid;
    private readonly ProductSpace space;
    private readonly Surroundings surroundings;
    private readonly ValueScale scale;
    private readonly double deviation;
    private readonly LinearOperator[] blurs;

    /// <summary>In the solver's units.</summary>
    private readonly Measurement[] views;

    /// <summary>w for each view.</summary>
    private readonly NdArray[] weights;

    /// <summary>On the padded grid and in the solver's units: the noise of the sky, and d.</summary>
    private readonly NdArray skyNoise, sensitivity;

    private NdArray smooth, points;

    public PointRecovery(Measurement[] views, RecoverySettings settings, CancellationToken cancellation)
    {
        (this.settings, this.cancellation, deviation) = (settings, cancellation, views[0].Noise.Deviation);
        View[] sharper =
            [.. views.Select(view => view with { Psf = TargetPsf.Remove(view.Psf, settings.SourceVariance) })];
        grid = new PaddedGrid(sharper, PaddedGrid.UsualMultiple);
        space = new ProductSpace(grid.Shape, grid.Shape);
        surroundings = new Surroundings(views[0], grid, grid.Blur(0)!);
        (smooth, points) = surroundings.Separate(settings.SourceVariance, settings.Solver.Threads, cancellation);

        var sky = grid.Crop(smooth);
        var variance = VarianceAt(views[0], sky);
        scale = new(0, deviation * Math.Sqrt(variance.Mean()));
        skyNoise = grid.Extend((variance / variance.Mean()).Pow(0.5));
        weights = [.. views.Select((view, k) => Weights(view, sky, grid.Crop(grid.Blur(k)!.Apply(points))))];
        (smooth, points) = (scale.ToSolver(smooth), scale.ToSolver(points));

        this.views = [.. views.Select(view => view.In(scale))];
        blurs = [.. views.Select((view, k) =>
            (new Convolution(view.Psf, grid.Shape) * space.Parts[0]) + (grid.Blur(k)! * space.Parts[1]))];
        sensitivity = sharper
            .Zip(weights, (view, w) => new Convolution(view.Psf * view.Psf, grid.Shape).Adjoint(grid.Pad(w)))
            .Aggregate((a, b) => a + b).Abs().Pow(0.5);
    }

    public NdArray Image => scale.ToImage(grid.Crop(smooth + points));

    public NdArray Predict(int view) => scale.ToImage(Fit(view));

    public (int Iterations, StopReason Reason) Solve(Regularization regularization)
    {
        // A blank tile is its own solution.
        if (views.All(view => view.KnownCount == 0 || view.Data.Min() == view.Data.Max()))
        {
            return (0, StopReason.Converged);
        }

        bool isSingle = (smooth + points).Abs().Max() < MostSingleRange
            && settings.Solver.Tolerance >= LeastSingleTolerance;
        SolverResult? result = null;
        int done = 0, limit = settings.Solver.MaxIterations;
        foreach (var (round, (smoothing, significance)) in Rounds.Index())
        {
            bool isLast = round == Rounds.Length - 1;
            var options = settings.Solver with
            {
                Start = result is null ? space.Join(smooth, points) : null,
                Resume = result,
                Tolerance = isLast ? settings.Solver.Tolerance : 0,
                MaxIterations = isLast ? limit - done : Math.Min(limit / EarlyPart, EarlyIterations),
                Precision = isSingle ? Precision.Single : Precision.Double,
                FixedSteps = [.. views.Select(_ => DataStep), HessianStep, BoundStep],
                Progress = now => settings.Solver.Progress?.Invoke(now with { Iteration = done + now.Iteration }),
            };
            var problem = State(smoothing * regularization.Weight / deviation, significance, isRobust: round > 0);
            result = Solver.Solve(problem, options, cancellation);
            cancellation.ThrowIfCancellationRequested();
            (smooth, points) = (space.Parts[0].Apply(result.Solution), space.Parts[1].Apply(result.Solution));
            done += result.Iterations;
        }

        return (done, result!.StopReason);
    }

    /// <summary>The relative variance under some light, in the noisier parts of a frame too.</summary>
    private static NdArray VarianceAt(Measurement view, NdArray light)
    {
        NdArray ByBrightness(NdArray values) => view.Noise.RelativeVariance(values) ?? NdArray.Filled(light.Shape, 1);
        return view.HasNoisyPart ? ByBrightness(light) * view.Variance! / ByBrightness(view.Data) : ByBrightness(light);
    }

    /// <summary>The sums over squares of an odd side, with the nearest values beyond the edges.</summary>
    private static NdArray BoxSums(NdArray values, int side)
    {
        var (rows, columns, radius) = (values.Shape.Rows, values.Shape.Columns, side / 2);
        var wide = new Region(-radius, -radius, rows + side - 1, columns + side - 1).Cut(values, extend: true);
        return new Region(radius, radius, rows, columns)
            .Cut(new Convolution(NdArray.Filled(new Shape(side, side), 1), wide.Shape).Apply(wide));
    }

    /// <summary>The problem, with μ and the floor for the present points.</summary>
    private Problem State(double weight, double significance, bool isRobust)
    {
        var seen = grid.Blur(0)!.Apply(points);
        var (median, spread) = surroundings.Quantiles(scale.Unit * seen, FloorWindow);
        var glow = surroundings.Glow(median) / scale.Unit;
        (median, spread) = (scale.ToSolver(median), Larger(scale.ToSolver(spread), skyNoise));

        // Among the structure of a galaxy a point must stand out from that too, or knots would break into specks.
        var clutter = spread / skyNoise;
        var flux = (BoxSums(points, PointSide) - (LeastFluxOverGlow * glow)).Clip(0, double.PositiveInfinity);
        var prominence = flux * sensitivity / clutter / significance;
        var sparsity = Threshold * sensitivity * clutter.Pow(ClutterPower) / (1 + (prominence * prominence));

        var nearBright = BoxSums((seen / spread).Above(FloorContrast), surroundings.Window(FloorReach));
        double lowest = settings.IsBounded ? 0 : double.NegativeInfinity;
        var floor = NdArray.FromFunction(grid.Shape, (_, row, column) =>
            nearBright[row, column] > 0.5 ? Math.Max(median[row, column] - spread[row, column], lowest) : lowest);

        var zeros = new NdArray(grid.Shape);
        var bounds = new Box(space.Join(floor, zeros), NdArray.Filled(space.Shape, double.PositiveInfinity));
        var problem = new Problem(space.Shape, new Indicator(bounds).PlusLinear(space.Join(zeros, sparsity)));
        foreach (var (k, view) in views.Index())
        {
            var w = grid.Pad(isRobust ? RobustWeights(k) : weights[k]);
            problem = problem.Add(
                new Penalty(Profile.HalfSquare, DataTerms.Allowed(view, grid), Grouping.Element, 1, w), blurs[k]);
        }

        return problem.Add(Penalty.MixedNorm(weight, 1 / skyNoise), new ImageHessian(grid.Shape) * space.Parts[0]);

        static NdArray Larger(NdArray a, NdArray b) => b + (a - b).Clip(0, double.PositiveInfinity);
    }

    private NdArray Fit(int view) => grid.Crop(blurs[view].Apply(space.Join(smooth, points)));

    /// <summary>w, lowered where the last round left a residual that no blurred scene explains.</summary>
    private NdArray RobustWeights(int view)
    {
        NdArray residual = Fit(view) - views[view].Data, lowered = weights[view].Clone();
        for (int i = 0; i < lowered.Length; i++)
        {
            double most = views[view].IsMeasured(i) ? Math.Pow(MostResidual / residual[i], 2) : lowered[i];
            lowered[i] = Math.Min(lowered[i], most);
        }

        return lowered;
    }

    /// <summary>w: one over the noise variance plus the squared error of the PSF; 0 where nothing was seen.</summary>
    private NdArray Weights(Measurement view, NdArray sky, NdArray imageOfPoints)
    {
        // The variance follows the first split and not the data, whose noise would bias the flux.
        var variance = VarianceAt(view, sky + imageOfPoints);

        // Light that adds less than the glow under it is the structure of a galaxy, and no star's core.
        var light = (BoxSums(view.Data, PointSide) / (PointSide * PointSide)) - sky - surroundings.Glow(sky);
        var weights = new NdArray(sky.Shape);
        for (int i = 0; i < weights.Length; i++)
        {
            double noise = view.Noise.Deviation / scale.Unit, error = PsfError * Math.Max(light[i], 0) / scale.Unit;
            weights[i] = view.IsKnown(i) ? 1 / ((noise * noise * variance[i]) + (error * error)) : 0;
        }

        return weights;
    }
}
