// Solves problems that are large enough to have their loops compiled, which calls methods that trimming could remove.
using ProxRepro;

var shape = new Shape(256, 256);
var random = new Random(1);
var y = new NdArray(shape, [.. Enumerable.Range(0, shape.Length).Select(k => 1 + (k / 64 % 2) + random.NextDouble())]);
var blur = new Convolution(NdArray.Filled(new Shape(5, 5), 1.0 / 25), shape);
ConvexFunction[] losses = [new SquaredError(y), new KullbackLeibler(y), Penalty.HuberMixedNorm(1).Translated(y)];

int passed = losses.Count(loss =>
{
    var problem = new Problem(shape, new Box(0.5, 3)).Add(loss, blur).Add(Penalty.L1(0.1), new ImageGradient(shape));
    double Minimum(Algorithm algorithm) => problem.Value(
        Solver.Solve(problem, new() { Algorithm = algorithm, Start = y, Tolerance = 0, MaxIterations = 500 }).Solution);

    var (one, other) = (Minimum(Algorithm.Auto), Minimum(Algorithm.PrimalDual));
    Console.WriteLine(FormattableString.Invariant($"{loss}: {one:G7} by Auto, {other:G7} by PrimalDual"));
    return Math.Abs(one - other) < 0.01 * one;
});
Console.WriteLine($"{passed} passed, {losses.Length - passed} failed");
return losses.Length - passed;
