using ProxRepro.Engine.Formulas;

namespace ProxRepro.Tests.Catalogue;

/// <summary>What every function, and through its indicator every set, has to satisfy.</summary>
[TestFixture(false)]
[TestFixture(true)]
internal sealed class FunctionContract(bool managedFft) : Contract(managedFft)
{
    private static readonly double[] Scales = [1e-6, 1e6];

    private static IEnumerable<string> Names => FunctionCases.All.Keys;

    [TestCaseSource(nameof(Names))]
    public void ValueIsItsDefinition(string name) => ForEach(Shapes, (shape, seed) =>
    {
        var draw = new Draw(shape, 1, seed);
        var (f, value, violation) = FunctionCases.All[name](draw);
        foreach (var x in new[] { 10 * draw.Data(), new NdArray(shape) })
        {
            var p = f.Prox(x, 0.3);
            Assert.That(violation?.Invoke(p.ToArray()) ?? 0, Is.LessThan(1e-12 * shape.Length), "the prox's violation");
            double expected = value(p.ToArray());
            Assert.That(f.Value(p), Is.EqualTo(expected).Within(1e-9 * (1 + Math.Abs(expected))));
            Assert.That(double.IsFinite(f.Value(x)), Is.EqualTo(!(violation?.Invoke(x.ToArray()) > 0)), "the domain");
        }
    });

    /// <summary>The sizes of x lie a factor 4 apart, and so on both sides of every knee.</summary>
    [TestCaseSource(nameof(Names))]
    public void ProxIsTheBruteForceMinimiser(string name) => ForEach([new(1, 2), new(2, 1, 1)], (shape, seed) =>
    {
        var draw = new Draw(shape, 1, seed);
        var (f, value, violation) = FunctionCases.All[name](draw);
        foreach (double gamma in Steps.Where((_, k) => k % 2 != shape.Planes % 2))
        {
            for (double size = 1.0 / 256; size <= 1024; size *= 4)
            {
                var x = size * draw.Data();
                double reach = 2 * (size + gamma + 2);
                double[] best = Naive.Minimise(
                    p => (gamma * value(p)) + (Naive.Square(Naive.Distance(p, x)) / 2)
                        + (4 * reach * (violation?.Invoke(p) ?? 0)),
                    reach);
                AssertClose(f.Prox(x, gamma), new(shape, best), 1e-6 * reach, $"γ = {gamma}, size {size}");
            }
        }
    });

    /// <summary>Optimality of the prox, x − p = γ∇f(p), finite differences and the Lipschitz bound.</summary>
    [TestCaseSource(nameof(Names))]
    public void PassesTheChecks(string name) => ForEach([new(1, 7), new(2, 3, 2)], (shape, seed) =>
    {
        double scale = shape.Planes == 1 ? 1e-6 : 1e6;
        AssertPassed(Check.Function(FunctionCases.All[name](new Draw(shape, scale, seed)).F, shape, scale));
    });

    [TestCaseSource(nameof(Names))]
    public void ProxAgreesWithItsOtherForms(string name) => ForEach(Shapes, (shape, seed) =>
    {
        var draw = new Draw(shape, 1, seed);
        var (f, x, gamma) = (FunctionCases.All[name](draw).F, 3 * draw.Data(), Steps[shape.Length % 4]);
        var (p, tolerance) = (f.Prox(x, gamma), 1e-11 * (1 + gamma) * x.Norm());
        AssertClose(Graph.Evaluate(x, point => f.Pull(point, gamma)), x - p, tolerance, "the pull");
        AssertClose(p + (gamma * f.Conjugate().Prox(1 / gamma * x, 1 / gamma)), x, tolerance, "Moreau's identity");
        AssertWritesAnywhere(x, point => f.Prox(point, gamma), (point, result) => f.Prox(point, gamma, result));
        if (f.Lipschitz is not null)
        {
            AssertClose(gamma * f.Gradient(p), x - p, tolerance, "x − p = γ∇f(p)");
        }
    });

    [TestCaseSource(nameof(Names))]
    public void HasNoScaleOfItsOwn(string name) => ForEach([new(4, 5)], (shape, seed) =>
    {
        var (f, x) = (FunctionCases.All[name](new Draw(shape, 1, seed)).F, 3 * new Draw(shape).Data());
        foreach (double scale in Scales)
        {
            var scaled = FunctionCases.All[name](new Draw(shape, scale, seed)).F;
            AssertClose(1 / scale * scaled.Prox(scale * x, 0.5), f.Prox(x, 0.5), 1e-11 * x.Norm(), $"scale {scale}");
        }
    });

    /// <summary>Solvers rewrite a problem on the strength of these claims.</summary>
    [TestCaseSource(nameof(Names))]
    public void ItsClaimedStructureIsTrue(string name) => ForEach([new(2, 3, 2)], (shape, seed) =>
    {
        var draw = new Draw(shape, 1, seed);
        var (f, x) = (FunctionCases.All[name](draw).F, 3 * draw.Data());
        var (p, moved) = (f.Prox(x), x.Clone());
        moved[0] += 1;
        Assert.That(!f.IsSeparable || f.Prox(moved).AsSpan()[1..].SequenceEqual(p.AsSpan()[1..]), "separable");
        if (f.AsSquaredError is var (weight, target))
        {
            AssertClose(new SquaredError(target, weight).Prox(x), p, 1e-13, "a squared error");
        }

        if (f.IsIndicator)
        {
            var set = f.Set!;
            AssertClose(set.Project(x), p, 1e-13, "an indicator");
            AssertClose(set.Project(p), p, 1e-13, "a projection of a projection");
            Assert.That(set.Distance(x), Is.EqualTo((x - p).Norm()).Within(1e-13));
            AssertWritesAnywhere(x, set.Project, set.Project);
        }
    });

    /// <summary>For p = prox_f x, the one minimiser of f + ‖· − x‖²/2 is p.</summary>
    [TestCaseSource(nameof(Names))]
    public void ASolverFindsItsProxAndStaysThere(string name) => ForEach([new(3, 4)], (shape, seed) =>
    {
        var draw = new Draw(shape, 1, seed);
        var f = FunctionCases.All[name](draw).F;
        foreach (var x in new[] { 3 * draw.Data(), new NdArray(shape) })
        {
            var (problem, p) = (new Problem(shape).Add(f).Add(new SquaredError(x, 0.5)), f.Prox(x));
            foreach (var start in new[] { null, p })
            {
                var result = Solver.Solve(problem, new() { Start = start, Tolerance = 1e-9 });
                Assert.That(result.StopReason, Is.EqualTo(StopReason.Converged), result.Method);
                AssertClose(result.Solution, p, 1e-6, result.Method);
            }
        }
    });
}
