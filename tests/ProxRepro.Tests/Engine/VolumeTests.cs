using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Scheduling;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Tests;

public class VolumeTests
{
    private static readonly Shape[] Volumes = [new(2, 1, 3), new(5, 7, 6), new(12, 17, 21), new(6, 20, 24)];
    private static readonly double[] Spacing = [3, 0.5, 2];

    [TearDown]
    public void RestoreBackend() => Planner.ForceManaged = false;

    [Test]
    public void ConvolutionIsTheDefiningSum([ValueSource(nameof(Volumes))] Shape shape, [Values] bool managed)
    {
        Planner.ForceManaged = managed;
        NdArray x = Arrays.Random(shape, 1), y = Arrays.Random(shape, 2), kernel = Arrays.Random(new Shape(3, 2, 5), 3);
        static int Back(int index, int tap, int taps, int n) => (((index - tap + (taps / 2)) % n) + n) % n;
        var (depth, rows, columns) = (shape.Planes, shape.Rows, shape.Columns);
        var expected = Tabulate(shape, (z, i, j) => Enumerable.Range(0, kernel.Length).Sum(k => kernel[k]
            * x[Back(z, k / 10, 3, depth), Back(i, k / 5 % 2, 2, rows), Back(j, k % 5, 5, columns)]));
        var blur = new Convolution(kernel, shape);
        Arrays.AssertClose(blur.Apply(x), expected, 1e-13);
        Assert.That(x.Dot(blur.Adjoint(y)), Is.EqualTo(expected.Dot(y)).Within(1e-13 * expected.Norm() * y.Norm()));
        var gram = Graph.Evaluate(x, s => s.Spectrum().Times(blur.GramSymbol(s.Graph)).Image());
        Arrays.AssertClose(gram, blur.Adjoint(expected), 1e-13);
    }

    [Test]
    public void AValidConvolutionSeesNothingWrapRound()
    {
        NdArray x = Arrays.Random(new Shape(7, 6, 8), 1), kernel = Arrays.Random(new Shape(4, 3, 2), 2);
        var expected = Tabulate(new Shape(4, 4, 7), (z, i, j) => Enumerable.Range(0, kernel.Length)
            .Sum(k => kernel[k] * x[z + 3 - (k / 6), i + 2 - (k / 2 % 3), j + 1 - (k % 2)]));
        Arrays.AssertClose(Convolution.Valid(kernel, x.Shape).Apply(x), expected, 1e-13);
    }

    [Test]
    public void DerivativesOfAQuadraticAreExact()
    {
        var shape = new Shape(5, 6, 7);
        static double Value(double z, double y, double x) =>
            (x * x) + (2 * y * y) + (3 * z * z) + (4 * x * y) + (5 * x * z) + (6 * y * z);
        var volume = Tabulate(shape, (z, i, j) => Value(z * Spacing[0], i * Spacing[1], j * Spacing[2]));
        NdArray slopes = ImageGradient.OfVolume(shape, Spacing).Apply(volume);
        NdArray bends = ImageHessian.OfVolume(shape, Spacing).Apply(volume);
        double[] expected = [2, 4, 4 * Math.Sqrt(2), 6, 5 * Math.Sqrt(2), 6 * Math.Sqrt(2)];
        Assert.That(Enumerable.Range(0, 6).Select(k => bends[k, 8, 3]), Is.EqualTo(expected).Within(1e-12));
        Assert.That(Enumerable.Range(0, 3).Select(k => slopes[k, 0, 0]), Is.EqualTo([2, 1, 9.0]).Within(1e-12));
        Assert.That(Enumerable.Range(0, 3).Select(k => slopes[k, 29, 6]), Is.All.Zero);
    }

    [Test]
    public void FusedDifferencesMatchPlainOnes(
        [ValueSource(nameof(Volumes))] Shape shape, [Range(0, 3)] int kind, [Values] bool floats)
    {
        LinearOperator[] all =
        [
            ImageGradient.OfVolume(shape, Spacing), ImageHessian.OfVolume(shape, Spacing),
            new ImageGradient(shape), new ImageHessian(shape),
        ];
        var (d, x, y) = (all[kind], Arrays.Random(shape, 1), Arrays.Random(all[kind].OutputShape, 2));
        Assert.That(x.Dot(d.Adjoint(y)), Is.EqualTo(d.Apply(x).Dot(y)).Within(1e-13 * d.Norm * x.Norm() * y.Norm()));

        using var graph = new Graph(1, 10_000, floats);
        Variable u = new(graph, new Layout(shape)), v = new(graph, new Layout(y.Shape));
        graph.Assign(u.Becomes(graph.Constant(x)), v.Becomes(graph.Constant(y)));
        var program = graph.Compile([u.Becomes(u.Value - d.Adjoint(v.Value)), v.Becomes(v.Value + d.Apply(u.Value))]);
        program.Fused().Run();
        Arrays.AssertClose(graph.Evaluate(u.Value), x - d.Adjoint(y), floats ? 1e-6 : 1e-14);
        Arrays.AssertClose(graph.Evaluate(v.Value), y + d.Apply(x), floats ? 1e-6 : 1e-14);
        if (kind < 2 && shape.Length > 1024)
        {
            Assert.That(program.Steps.OfType<Pass>().Single().IsFused, Is.EqualTo(LoopCompiler.IsSupported));
        }
    }

    [Test]
    public void AutoSolvesWithTheFourierMetricOfAVolume()
    {
        var shape = new Shape(10, 12, 14);
        var blur = new Convolution(NdArray.Filled(new Shape(3, 3, 3), 1.0 / 27), shape);
        var problem = new Problem(shape, Box.Nonnegative)
            .Add(new SquaredError(Arrays.Random(shape, 1) + NdArray.Filled(shape, 1)), blur)
            .Add(Penalty.MixedNorm(0.05), ImageGradient.OfVolume(shape, Spacing))
            .Add(Penalty.L1(0.01), new ImageGradient(shape));
        var auto = Solver.Solve(problem, new() { Tolerance = 1e-5 });
        var plain = Reference.Solve(problem, new() { Algorithm = Algorithm.PrimalDual, MaxIterations = 3000 });
        Assert.That(auto.StopReason, Is.EqualTo(StopReason.Converged));
        Assert.That(auto.Method, Does.Contain("FFT"));
        Assert.That(auto.Objective, Is.EqualTo(plain.Objective).Within(0.01).Percent);
    }

    private static NdArray Tabulate(Shape shape, Func<int, int, int, double> value) => new(
        shape,
        [.. Enumerable.Range(0, shape.Length)
            .Select(k => value(k / shape.PlaneLength, k / shape.Columns % shape.Rows, k % shape.Columns))]);
}
