using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Imaging;

/// <summary>
/// Improves on a pilot, an earlier estimate of the image. Each round fits a <see cref="NonlocalPrior"/> to the pilot,
/// takes a few conjugate gradient steps on that convex quadratic plus the data terms, and filters the result into the
/// next pilot. It works in deviations of the noise about the mean, where single precision is enough.
/// </summary>
/// <remarks>The constants were fitted together with those of <see cref="NonlocalModel"/>.</remarks>
internal sealed class NonlocalRounds : IDisposable
{
    /// <summary>The rounds, and those of a colour difference, whose groups come from the finished brightness.</summary>
    private const int Rounds = 4, GuidedRounds = 2;

    /// <summary>
    /// The conjugate gradient steps of a round: under a blur, with holes to fill, and for noise alone.
    /// </summary>
    private const int DeblurringSteps = 4, InpaintingSteps = 6, DenoisingSteps = 2;

    /// <summary>The share of a group's directions that hold no signal, and in which the prior is 1/s².</summary>
    private const double EmptyShare = 0.7;

    /// <summary>s falls by this factor over the rounds, as the pilot's error does.</summary>
    private const double Fall = 1.6;

    /// <summary>
    /// Without a blur, the filter takes out white noise of at most this share of the data's variance.
    /// </summary>
    private const double MostFilteredVariance = 0.5;

    /// <summary>The grid of patches moves by this many pixels each round, so that its seams do not add up.</summary>
    private const int GridShift = 3;

    private readonly Graph graph;
    private readonly GroupLaplacian<float> laplacian;
    private readonly CompiledProgram begin;
    private readonly ConjugateGradients solver;
    private readonly Variable x, priorDescent;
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
        steps = !isDiagonal ? DeblurringSteps : terms[0].HasHoles ? InpaintingSteps : DenoisingSteps;
        var level = NdArray.Filled(start.Shape, mean);
        pilot = (start - level) * (1 / model.Noise);
        spread = variance?.Clone() ?? NdArray.Filled(start.Shape, 1);
        TensorPrimitives.Sqrt(spread.AsSpan(), spread.AsSpan());

        Signal Data(Func<WeightedSquares, Signal> misfit) => graph.Sum(
            start.Shape, terms.Select(term => term.Map.Adjoint(misfit(term).Times(graph.Constant(term.Precision)))));
        Signal Prior(Signal v) =>
            model.Strength * v.Linear((from, _, to) => laplacian.Apply(from, to, graph.Team), v.Shape);

        // The descent directions of the data and the prior are kept apart, as a new round changes only the second.
        var layout = new Layout(start.Shape);
        var dataDescent = new Variable(graph, layout);
        (x, priorDescent) = (new(graph, layout), new(graph, layout));
        Signal Target(WeightedSquares term) =>
            graph.Constant((term.Target - term.Map.Apply(level)) * (1 / model.Noise));
        var first = graph.Constant(pilot);
        graph.Assign(x.Becomes(first), dataDescent.Becomes(Data(term => Target(term) - term.Map.Apply(first))));

        // Round the pilot to floats: its last bits depend on the units, and block matching would amplify them.
        x.Read().CopyTo(pilot.AsSpan());
        begin = graph.Compile([priorDescent.Becomes(-Prior(x.Value))]);
        solver = new(
            x,
            [new(dataDescent, d => Data(term => term.Map.Apply(d))), new(priorDescent, Prior)],
            residual => Precondition(residual, terms, isUniform: variance is null));
    }

    /// <summary>The improved image.</summary>
    /// <param name="guide">The brightness, whose groups a colour takes; null to group the pilot.</param>
    /// <param name="progress">Receives the fraction done.</param>
    /// <param name="cancellation">Is checked at each step.</param>
    public NdArray Run(NdArray? guide, Action<double> progress, CancellationToken cancellation)
    {
        int rounds = guide is null ? Rounds : GuidedRounds;

        double share = isDiagonal ? Math.Min(1, MostFilteredVariance / (model.Deviation * model.Deviation)) : 1;
        NdArray diagonal = new(pilot.Shape), deviations = new(pilot.Shape);
        PatchGroups? groups = null;
        for (int round = 0; round < rounds; round++)
        {
            if (groups is null || guide is null)
            {
                groups = new PatchGroups((guide ?? pilot).AsSpan(), pilot.Shape, GridShift * round, graph.Team);
            }

            double deviation = model.Deviation * Math.Pow(Fall, 0.5 - (round / (rounds - 1.0)));
            TensorPrimitives.Multiply(spread.AsSpan(), deviation, deviations.AsSpan());
            laplacian.Fit(groups, pilot.AsSpan(), deviations.AsSpan(), diagonal.AsSpan(), graph.Team);
            begin.Run();
            solver.Restart();
            for (int n = 0; n < steps; n++)
            {
                cancellation.ThrowIfCancellationRequested();
                solver.Step();
            }

            // The Wiener filter of the groups, as in NonlocalPrior.Filter.
            TensorPrimitives.Divide(priorDescent.Read(), diagonal.AsSpan(), pilot.AsSpan());
            TensorPrimitives.MultiplyAdd(pilot.AsSpan(), share / model.Strength, x.Read(), pilot.AsSpan());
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
