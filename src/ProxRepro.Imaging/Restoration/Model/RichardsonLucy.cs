using ProxRepro.Engine.Formulas;

namespace ProxRepro.Imaging;

/// <summary>
/// The iteration of Richardson (1972) and Lucy (1974), p ← p·K*(m·y/Kp)/K*m, with Nesterov's momentum. Its steps are
/// relative, so stars of any brightness converge alike, which they would not under a solver's steps.
/// </summary>
/// <param name="blur">K.</param>
/// <param name="known">1 at the pixels that were seen. The others are taken to agree with the fit.</param>
/// <param name="saturated">1 at the saturated ones, or null. The mask m leaves out those that the fit exceeds.</param>
/// <param name="pedestal">A constant that is added to y and Kp, which damps the steps of faint points.</param>
internal sealed class RichardsonLucy(Convolution blur, NdArray known, NdArray? saturated, double pedestal)
{
    /// <summary>
    /// A point counts as having this share of its light in unsaturated pixels, which bounds its steps.
    /// </summary>
    private const double LeastSeenShare = 0.01;

    public NdArray Run(NdArray data, NdArray start, int steps, int? threads, CancellationToken cancellation)
    {
        using var graph = new Graph(Math.Min(threads ?? int.MaxValue, Environment.ProcessorCount), steps);
        var layout = new Layout(data.Shape);
        Variable points = new(graph, layout), ahead = new(graph, layout);
        graph.Assign(points.Becomes(graph.Constant(start)), ahead.Becomes(graph.Constant(start)));
        var momentum = graph.Input(0, Pace.EveryRun);
        Signal ones = graph.Ones(layout), zeros = 0 * ones;

        var fit = blur.Apply(ahead.Value).AtLeast(zeros).Plus(pedestal);
        var misfit = graph.Constant(data).Plus(pedestal).Over(fit).Plus(-1).Times(graph.Constant(known));
        var change = blur.Adjoint(misfit);
        if (saturated is not null)
        {
            var counted = misfit.AtLeast(graph.Constant(saturated).Plus(-1));
            var isIgnored = (counted - misfit).Over(counted - misfit);
            change = blur.Adjoint(counted).Over((ones - blur.Adjoint(isIgnored)).AtLeast(LeastSeenShare * ones));
        }

        // A pixel that was set to zero could never come back, so momentum may only halve it.
        var next = ahead.Value.Times(change.Plus(1)).AtLeast(zeros);
        var beyond = (next + (momentum.Value * (next - points.Value))).AtLeast(0.5 * next);
        var step = graph.Compile([points.Becomes(next), ahead.Becomes(beyond)]);
        for (int n = 0; n < steps; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            momentum.Set(n / (n + 3.0));
            step.Run();
        }

        return graph.Evaluate(points.Value);
    }
}
