using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Imaging;

/// <summary>
/// Improves on a pilot. Each round freezes a <see cref="NonlocalPrior"/> on it, takes preconditioned conjugate gradient
/// steps on that convex quadratic plus the data terms, and filters the result into the next pilot. It works in
/// deviations of the noise about the mean, where single precision is enough.
/// </summary>
internal sealed class NonlocalRounds : IDisposable
{
    private const int Rounds = 4, GuidedRounds = 2;

    /// <summary>The share of a group's directions that hold no signal, and in which the prior is 1/s².</summary>
    private const double EmptyShare = 0.7;

    /// <summary>s falls by this factor over the rounds, as the pilot's error does.</summary>
    private const double Fall = 1.6;

    private readonly Graph graph;
    private readonly GroupLaplacian<float> laplacian;
    private readonly CompiledProgram begin, step;
    private readonly Variable x, pull;
    private readonly Input momentum;
    private readonly Scalar alignment;
    private readonly NdArray pilot, spread;
    private readonly NonlocalModel model;
    private readonly double mean;
    private readonly bool isDiagonal;
    private readonly int steps;

    /// <param name="terms">The data terms.</param>
    /// <param name="start">The pilot.</param>
    /// <param name="variance">That of the noise at each pixel, relative to the model's; null if all are 1.</param>
    /// <param name="model">The strength.</param>
    /// <param name="laplacian">Memory for the prior, which tiles share.</param>
    /// <param name="threads">The most threads.</param>
    public NonlocalRounds(
        WeightedSquares[] terms,
        NdArray start,
        NdArray? variance,
        NonlocalModel model,
        GroupLaplacian<float> laplacian,
        int threads)
    {
        (this.model, this.laplacian, mean) = (model, laplacian, start.Sum() / start.Length);
        graph = new Graph(threads, isSingle: true);
        isDiagonal = Array.TrueForAll(terms, term => term.Map is Identity);
        steps = !isDiagonal ? 4 : terms[0].HasHoles ? 6 : 2;
        var level = NdArray.Filled(start.Shape, mean);
        pilot = (start - level) * (1 / model.Noise);
        spread = variance?.Clone() ?? NdArray.Filled(start.Shape, 1);
        TensorPrimitives.Sqrt(spread.AsSpan(), spread.AsSpan());

        Signal Data(Func<WeightedSquares, Signal> misfit) => graph.Sum(
            start.Shape, terms.Select(term => term.Map.Adjoint(misfit(term).Times(graph.Constant(term.Precision)))));
        Signal Prior(Signal v) =>
            model.Strength * v.Linear((from, _, to) => laplacian.Apply(from, to, graph.Team), v.Shape);

        // The data's descent direction and the prior's gradient are kept apart, as a new round changes only the second.
        var layout = new Layout(start.Shape);
        Variable descent = new(graph, layout), direction = Variable.Zero(graph, layout);
        (x, pull, momentum) = (new(graph, layout), new(graph, layout), graph.Input(0, Pace.EveryRun));
        Signal Target(WeightedSquares term) =>
            graph.Constant((term.Target - term.Map.Apply(level)) * (1 / model.Noise));
        var first = graph.Constant(pilot);
        graph.Assign(x.Becomes(first), descent.Becomes(Data(term => Target(term) - term.Map.Apply(first))));

        // The last bits of a double depend on the data's scale, and matching would amplify them.
        x.Read().CopyTo(pilot.AsSpan());
        begin = graph.Compile([pull.Becomes(Prior(x.Value))]);

        var residual = descent.Value - pull.Value;
        var z = Precondition(residual, terms, isUniform: variance is null);
        alignment = residual.Dot(z);
        var d = z + (alignment * momentum.Value * direction.Value);
        Signal byData = Data(term => term.Map.Apply(d)), byPrior = Prior(d);
        var length = Scalar.Zip(alignment, d.Dot(byData + byPrior), (slope, bend) => bend > 0 ? slope / bend : 0);
        step = graph.Compile(
            [
                x.Becomes(x.Value + (length * d)),
                descent.Becomes(descent.Value - (length * byData)),
                pull.Becomes(pull.Value + (length * byPrior)),
                direction.Becomes(d),
            ],
            alignment);
    }

    /// <summary>The improved image.</summary>
    /// <param name="guide">The brightness, whose groups a colour takes; null to group the pilot.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellation">Is checked at each step.</param>
    public NdArray Run(NdArray? guide, Action<double> progress, CancellationToken cancellation)
    {
        int rounds = guide is null ? Rounds : GuidedRounds;

        // A pixel that was seen sharply holds no more white noise than it was seen with.
        double share = isDiagonal ? Math.Min(1, 0.5 / (model.Deviation * model.Deviation)) : 1;
        NdArray diagonal = new(pilot.Shape), deviations = new(pilot.Shape);
        PatchGroups? groups = null;
        for (int round = 0; round < rounds; round++)
        {
            if (groups is null || guide is null)
            {
                groups = new PatchGroups((guide ?? pilot).AsSpan(), pilot.Shape, shift: 3 * round, graph.Team);
            }

            double deviation = model.Deviation * Math.Pow(Fall, 0.5 - (round / (rounds - 1.0)));
            TensorPrimitives.Multiply(spread.AsSpan(), deviation, deviations.AsSpan());
            laplacian.Fit(groups, pilot.AsSpan(), deviations.AsSpan(), diagonal.AsSpan(), graph.Team);
            begin.Run();
            for (int n = 0; n < steps; n++)
            {
                cancellation.ThrowIfCancellationRequested();
                momentum.Set(n > 0 && alignment.Value > 0 ? 1 / alignment.Value : 0);
                step.Run();
            }

            TensorPrimitives.Divide(pull.Read(), diagonal.AsSpan(), pilot.AsSpan());
            TensorPrimitives.MultiplyAdd(pilot.AsSpan(), -share / model.Strength, x.Read(), pilot.AsSpan());
            progress((round + 1.0) / rounds);
        }

        return (pilot * model.Noise) + NdArray.Filled(pilot.Shape, mean);
    }

    public void Dispose() => graph.Dispose();

    /// <summary>Inverts the Hessian as if the prior were 1/s² and, under a blur, all pixels had been seen.</summary>
    private Signal Precondition(Signal r, WeightedSquares[] terms, bool isUniform)
    {
        Signal Scaled(Signal v) => isUniform ? v : v.Times(graph.Constant(spread));
        Signal Curvature(WeightedSquares term)
        {
            var precision = Scaled(Scaled(graph.Constant(term.Precision)));
            return isDiagonal
                ? precision
                : precision.SquaredNorm() / (precision.Sum() + double.Epsilon) * term.Map.GramSymbol(graph);
        }

        var inverse = terms.Select(Curvature).Aggregate((a, b) => a + b)
            .Plus(EmptyShare * model.Strength / (model.Deviation * model.Deviation)).Map(default(Reciprocal));
        return Scaled(isDiagonal ? Scaled(r).Times(inverse) : Scaled(r).Spectrum().Times(inverse).Image());
    }
}
