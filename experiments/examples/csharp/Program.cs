// Recovers a blurred staircase, with a loss of our own that shrugs off outliers.
using ProxRepro;
using static System.FormattableString;

var original = NdArray.Vector([.. Enumerable.Range(0, 200).Select(k => k / 50 * 10.0)]);
var blur = Convolution.Valid(NdArray.Filled(new Shape(9), 1.0 / 9), original.Shape);
var y = blur.Apply(original);
for (int k = 10; k < y.Length; k += 23)
{
    y[k] += 100;
}

Console.WriteLine($"Checks failed: {Check.Function(new Pinball(0.3)).Count(check => !check.Passed)}");
(string Name, ConvexFunction Loss)[] losses = [("Square", new SquaredError()), ("Pinball", new Pinball(0.3))];
foreach (var (name, loss) in losses)
{
    var problem = new Problem(original.Shape, Box.Nonnegative)
        .Add(loss.Translated(y), blur)
        .Add(Penalty.L1(0.5), new ImageGradient(original.Shape));
    var result = Solver.Solve(problem, new SolverOptions { Tolerance = 1e-5 });
    double error = (result.Solution - original).Norm() / original.Norm();
    Console.WriteLine(Invariant($"{name}: {result.StopReason}, relative error {error:F3}"));
}

/// <summary>Σ max((1 − q)x, −qx), the loss of quantile regression.</summary>
internal sealed class Pinball(double quantile) : CustomFunction
{
    protected override double ComputeValue(ReadOnlySpan<double> x, Shape shape) =>
        x.ToArray().Sum(t => Math.Max((1 - quantile) * t, -quantile * t));

    protected override void ComputeProx(ReadOnlySpan<double> x, Shape shape, double gamma, Span<double> result)
    {
        for (int k = 0; k < x.Length; k++)
        {
            result[k] = x[k] - Math.Clamp(x[k], -quantile * gamma, (1 - quantile) * gamma);
        }
    }
}
