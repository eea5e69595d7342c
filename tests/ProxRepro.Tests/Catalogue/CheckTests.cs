namespace ProxRepro.Tests.Catalogue;

/// <summary>The checks find the mistakes that people make.</summary>
internal sealed class CheckTests
{
    [TestCase(1, 1, 1, 1, null)]
    [TestCase(1.01, 1, 1, 1, "Prox minimises")]
    [TestCase(1, double.NaN, 1, 1, "Prox in domain")]
    [TestCase(1, 1.01, 1, 1, "Gradient at prox")]
    [TestCase(1, 1, 1.001, 1, "Gradient")]
    [TestCase(1, 1, 1, 0.999, "Lipschitz")]
    public void AWrongFactorInAFunctionIsFound(
        double value, double step, double slope, double lipschitz, string? failure)
    {
        foreach (double scale in new[] { 1e-6, 1, 1e6 })
        {
            AssertFinds(Check.Function(new HalfSquare(value, step, slope, lipschitz), scale: scale), failure);
        }
    }

    [Test]
    public void ASphereIsNotConvex() => AssertFinds(Check.Set(new Sphere()), "Firmly nonexpansive");

    [TestCase(0, 2, 2, null)]
    [TestCase(1e-6, 2, 2, "Linear")]
    [TestCase(0, 0.5, 2, "Adjoint")]
    [TestCase(0, 2, 1.999, "Norm")]
    public void AMistakeInAnOperatorIsFound(double offset, double adjoint, double norm, string? failure) =>
        AssertFinds(Check.Operator(new Doubling(offset, adjoint, norm)), failure);

    private static void AssertFinds(CheckResult[] results, string? failure)
    {
        var failed = results.Where(r => !r.Passed).Select(r => r.Name);
        Assert.That(failed, failure is null ? Is.Empty : Does.Contain(failure));
        Assert.That(results.Select(r => r.Advice == ""), Is.EqualTo(results.Select(r => r.Passed)));
    }

    private static void Write(ReadOnlySpan<double> x, Span<double> result, Func<double, double> formula) =>
        x.ToArray().Select(formula).ToArray().CopyTo(result);

    private sealed class HalfSquare(double value, double step, double slope, double lipschitz)
        : CustomFunction(lipschitz: lipschitz)
    {
        protected override double ComputeValue(ReadOnlySpan<double> x, Shape shape) =>
            value * Naive.Sum(x.ToArray(), Naive.Square) / 2;

        protected override void ComputeGradient(ReadOnlySpan<double> x, Shape shape, Span<double> result) =>
            Write(x, result, t => slope * t);

        protected override void ComputeProx(ReadOnlySpan<double> x, Shape shape, double gamma, Span<double> result) =>
            Write(x, result, t => t / (1 + (step * gamma)));
    }

    private sealed class Sphere : CustomSet
    {
        protected override void ComputeProjection(ReadOnlySpan<double> x, Shape shape, Span<double> result)
        {
            double norm = Naive.Norm(x.ToArray());
            Write(x, result, t => t / norm);
        }
    }

    private sealed class Doubling(double offset, double adjoint, double norm) : CustomOperator(new(3), new(3), norm)
    {
        protected override void ComputeApply(ReadOnlySpan<double> x, Span<double> result) =>
            Write(x, result, t => (2 * t) + offset);

        protected override void ComputeAdjoint(ReadOnlySpan<double> y, Span<double> result) =>
            Write(y, result, t => adjoint * t);
    }
}
