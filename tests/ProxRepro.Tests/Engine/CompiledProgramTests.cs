using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Scheduling;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Tests;

public class CompiledProgramTests
{
    /// <summary>
    /// Merging sums, sharing transforms and reusing memory must not change a result. So a random tangle of updates, run
    /// as one program, has to match the same operations done one at a time on arrays.
    /// </summary>
    [Test]
    public void RandomFormulasMatchStepByStepEvaluation(
        [Range(0, 49)] int seed, [Values] bool fused, [Values] bool floats)
    {
        var random = new Random(seed);
        var shape = fused
            ? new Shape(random.Next(1, 3), random.Next(30, 50), random.Next(35, 70))
            : new Shape(random.Next(1, 40), random.Next(1, 60));
        var blur = new Convolution(NdArray.FromRows([0.1, 0.2, 0.05], [0.2, 0.4, 0.1]), shape);
        var (d, data) = (new ImageGradient(shape), Arrays.Random(shape, seed));
        Func<Signal, Signal, Scalar, Signal>[] operations =
        [
            (a, b, s) => (0.5 * a) - (s * b),
            (a, b, _) => a - (a - b),
            (a, _, s) => a + (s * a.Graph.Constant(data)),
            (a, _, _) => a.Map(new Clamp(-0.5, 0.7)),
            (a, b, _) => blur.Apply(b).Dot(blur.Adjoint(a)) / shape.Length * a,
            (a, _, _) => Profile.Log(2).Value(a),
            (a, b, _) => blur.Apply(a) + blur.Adjoint(b),
            (a, _, _) => d.Adjoint(d.Apply(a)) / 8,
            (a, b, _) => a / (1 + b.Norm()),
            (a, b, _) => a.Plus((b.Sum() / shape.Length) + (0.3 * (-b).Max())),
            (a, b, _) => a.Times(d.Apply(b).PixelNorms().Map(new Clamp(0, 1))),
        ];
        int[][] recipe =
            [.. Enumerable.Range(4, 25).Select(k => new[] { random.Next(11), random.Next(k), random.Next(k) })];
        int[] picks = [random.Next(29), random.Next(29), random.Next(29), random.Next(29)];

        using var graph = new Graph(1, fused ? 2000 : 1, floats) { PrefersStencils = seed % 5 == 0 };
        var parameter = graph.Input(0.3, Pace.WithParameters);
        NdArray[] expected = [.. picks.Select((_, k) => Arrays.Random(shape, seed + k + 1))];
        Variable[] state =
            [.. picks.Select((_, k) => new Variable(graph, new Layout(shape, k == 1), lazilyScaled: k > 1))];
        graph.Assign([.. state.Zip(expected, (variable, value) => variable.Becomes(graph.Constant(value)))]);
        var signals = state.Select(variable => variable.Value).ToList();
        Array.ForEach(recipe, r => signals.Add(operations[r[0]](signals[r[1]], signals[r[2]], parameter.Value)));
        var program = graph.Compile([.. state.Zip(picks, (variable, pick) => variable.Becomes(signals[pick]))]).Fused();
        Assert.That(
            program.Steps.OfType<Pass>().Any(pass => pass.IsFused), Is.EqualTo(fused && LoopCompiler.IsSupported));

        for (int run = 0; run < 3; run++)
        {
            parameter.Set(0.3 + (0.1 * run));
            program.Run();
            var arrays = expected.ToList();
            Array.ForEach(recipe, r => arrays.Add(Graph.Evaluate(
                arrays[r[1]], a => operations[r[0]](a, a.Graph.Constant(arrays[r[2]].Clone()), parameter.Current))));
            expected = [.. picks.Select(pick => arrays[pick])];
            double[] errors =
                [.. state.Zip(expected, (variable, value) => (graph.Evaluate(variable.Value) - value).Norm())];
            Assert.That(errors, Is.All.LessThan((floats ? 1e-4 : 1e-11) * arrays.Max(array => array.Norm())));
        }
    }

    [Test]
    public void AMaximumKeepsNaN([Values(1, 2000)] int runs)
    {
        using var graph = new Graph(expectedRuns: runs);
        var x = Variable.Zero(graph, new Layout(new Shape(2, 50, 41)));
        var largest = (-2 * x.Value).Max();
        var program = graph.Compile([], largest).Fused();
        foreach (var (value, expected) in new[] { (1, 0), (-3, 6), (double.NaN, double.NaN) })
        {
            x.Storage[2700] = value;
            program.Run();
            Assert.That(largest.Value, Is.EqualTo(expected));
        }
    }

    [Test]
    public void TermsOnSpectraShareOnePairOfTransforms()
    {
        var shape = new Shape(24, 20);
        var y = Arrays.Random(shape, 1);
        var problem = new Problem(shape, new Box(0, 1))
            .Add(Penalty.Distance(new KnownFrequencies(y, 3)))
            .Add(new SquaredError(y), new Convolution(Arrays.Random(new Shape(3, 3), 2), shape))
            .Add(new SquaredError(y), new Convolution(Arrays.Random(new Shape(1, 5), 3), shape));
        using var graph = new Graph();
        var options = new SolverOptions { Algorithm = Algorithm.PrimalDual, Activation = Activation.Proximal };
        var steps = Solvers.Methods.Create(graph, problem, options).Program.Steps;
        Assert.That(steps.Count(step => step is RoutineStep { Routine: FourierTransform }), Is.EqualTo(2));
    }
}
