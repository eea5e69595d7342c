using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Estimates the distance from x_n to its limit from the observed rate of convergence. If the distance is C·n^−p, then
/// the speed ρ = ‖dx/d ln n‖ is p times the distance, and also decays as n^−p. So p is fitted to the speeds at n/2 and
/// n, and the distance is ρ/p. Under linear convergence this errs on the high side.
/// </summary>
/// <remarks>This is a heuristic, not a bound. A solution whose estimate is small enough is called settled.</remarks>
internal sealed class DistanceEstimate
{
    /// <summary>Earlier iterations are a transient, whose speed says nothing about the rate.</summary>
    private const int FirstSample = 10;

    /// <summary>n grows by at least this factor between samples. Closer ones stop sooner, but are noisier.</summary>
    private const double SampleSpacing = 1.2;

    /// <summary>
    /// The range of p. The lower end keeps the estimate finite if the speed has not fallen. The upper end keeps a
    /// sudden drop in speed from being extrapolated.
    /// </summary>
    private const double MinExponent = 0.05, MaxExponent = 1.5;

    /// <summary>
    /// The residual must have fallen below this fraction of its value at n/2. Otherwise x may be moving little because
    /// the steps are too short or the problem is infeasible.
    /// </summary>
    private const double RequiredResidualDecrease = 0.8;

    /// <summary>
    /// The size of x counts for at most this many times its spread about the median, so that an offset in the data does
    /// not loosen the test. A smaller value would tighten it for ordinary images too.
    /// </summary>
    private const double MaxSizeInSpreads = 3;

    /// <summary>
    /// Likewise, it counts for at most this many times the length over which the objective changes by its own size.
    /// That covers offsets that differ from entry to entry.
    /// </summary>
    private const double MaxSizeInLengths = 100;

    /// <summary>
    /// An unknown on which no term with curvature acts, such as a missing pixel under total variation, can converge far
    /// more slowly than the rest, which the fitted p shows only late. If there is one, the distance counts as at least
    /// this many times the speed (p ≤ 0.2). A larger value is safer, and makes inpainting run longer.
    /// </summary>
    private const double FlatDirectionMargin = 5;

    /// <summary>A gradient entry below this fraction of the largest is rounding, as an FFT leaves for 0.</summary>
    private const double NegligibleGradient = 1e-12;

    private readonly List<(int Iteration, double Speed, double Residual)> samples = new(128);
    private readonly CompiledProgram measureChange, measureSize;
    private readonly Scalar change, norm, size, hasFlatDirection;
    private readonly double accuracy, rootOfCount;
    private int last = -1;

    /// <param name="point">x.</param>
    /// <param name="terms">The terms, with f first.</param>
    /// <param name="accuracy">The distance to stop at, relative to the size of x.</param>
    public DistanceEstimate(Variable point, TermIterate[] terms, double accuracy)
    {
        var (x, graph) = (point.Value, point.Value.Graph);
        var previous = Variable.Zero(graph, x.Layout);
        (this.accuracy, rootOfCount) = (accuracy, Math.Sqrt(x.Shape.Length));
        (change, norm) = ((x - previous.Value).Norm() / rootOfCount, x.Norm() / rootOfCount);
        var spread = RobustScale.Of(x, RobustScale.ImageQuantile, centred: true);
        size = Scalar.Zip(RobustScale.Of(x, RobustScale.ImageQuantile), MaxSizeInSpreads * spread, Math.Min);

        // 1 if the gradients of all terms with curvature vanish at some entry, and otherwise 0.
        var curved = graph.Sum(x.Shape, terms.Where(t => t.Function.IsCurved).Select(t => t.Subgradient.Abs()));
        hasFlatDirection = (x.Filled(1) - curved.Above(x.Filled(NegligibleGradient * curved.Max())).Over(curved)).Max();
        measureChange = graph.Compile([previous.Becomes(x)], change, norm);
        measureSize = graph.Compile([], size, hasFlatDirection);
    }

    /// <summary>Whether x has settled after n iterations, given the residual that was just measured there.</summary>
    public bool HasSettled(int n, double residual, NormwiseResidual normwise)
    {
        if (n is > 0 and < FirstSample || n < SampleSpacing * last)
        {
            return false;
        }

        measureChange.Run();
        (int previous, last) = (last, n);
        if (previous < 0)
        {
            return false;
        }

        // The interval from n = 0 has no logarithm, so it counts as one unit of ln n up to the first sample.
        double speed = change.Value / Math.Log(n / Math.Max(previous, FirstSample / Math.E));
        samples.Add((n, speed, residual));
        int half = samples.Count - 1;
        while (half >= 0 && 2 * samples[half].Iteration > n)
        {
            half--;
        }

        if (half < 0 || !(residual < RequiredResidualDecrease * samples[half].Residual))
        {
            return false;
        }

        double exponent = Math.Log(samples[half].Speed / speed) / Math.Log((double)n / samples[half].Iteration);
        double distance = speed == 0 ? 0 : speed / Math.Clamp(exponent, MinExponent, MaxExponent);

        // The robust size needs a sort, so test against the plain norm first.
        if (!(distance <= accuracy * norm.Value))
        {
            return false;
        }

        measureSize.Run();
        double length = normwise.ObjectiveScale > 0
            ? normwise.ObjectiveScale / (rootOfCount * normwise.GradientScale)
            : double.MaxValue;
        distance = hasFlatDirection.Value > 0.5 ? Math.Max(distance, FlatDirectionMargin * speed) : distance;
        return distance <= accuracy * Math.Min(size.Value, MaxSizeInLengths * length);
    }
}
