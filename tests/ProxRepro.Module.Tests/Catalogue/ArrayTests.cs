namespace ProxRepro.Module.Tests.Catalogue;

/// <summary>Arrays as PowerShell's operators, indexers and method calls reach them.</summary>
internal sealed class ArrayTests
{
    private ModuleSession session = null!;

    [OneTimeSetUp]
    public void Open()
    {
        session = new ModuleSession();
        session.Run("""
            $y = [ProxRepro.NdArray]::FromRows((1, 2, 4), (-8, 16, 0.5))
            $stack = [ProxRepro.NdArray]::Stack($y, $y * 10)
            $z = [ProxRepro.NdArray]::Complex([ProxRepro.NdArray]::Vector(3, 0), [ProxRepro.NdArray]::Vector(4, -2))
            """);
    }

    [OneTimeTearDown]
    public void Close() => session.Dispose();

    [TestCase("$y / 2", "2×3", 0.5, 1, 2, -4, 8, 0.25)]
    [TestCase("1 + $y - 3", "2×3", -1, 0, 2, -10, 14, -1.5)]
    [TestCase("-$y + 1", "2×3", 0, -1, -3, 9, -15, 0.5)]
    [TestCase("$y * $y / (4 / $y)", "2×3", 0.25, 2, 16, -128, 1024, 0.03125)]
    [TestCase("$stack / $y", "2×2×3", 1, 1, 1, 1, 1, 1, 10, 10, 10, 10, 10, 10)]
    [TestCase("$y.Abs().Log().Exp().Pow(2).Clip(1, 100)", "2×3", 1, 4, 16, 64, 100, 1)]
    [TestCase("$y.Above(1)", "2×3", 0, 1, 1, 0, 1, 0)]
    [TestCase("[ProxRepro.NdArray]::Vector(($y.Min(), $y.Max(), $y.Mean()))", "3", -8, 16, 15.5 / 6)]
    [TestCase("[ProxRepro.NdArray]::Vector($y[1..3] + $y[-1] + $y[1, 1])", "5", 2, 4, -8, 0.5, 16)]
    [TestCase("$y[(0..1), (1..2)]", "2×2", 2, 4, 16, 0.5)]
    [TestCase("$stack[1, 0, (2..0)]", "3", 40, 20, 10)]
    [TestCase("$stack.Slice(-1)", "2×3", 10, 20, 40, -80, 160, 5)]
    [TestCase("$stack.Slice($null, 1, 0..1)", "2×2", -8, 16, -80, 160)]
    [TestCase("$y.Transposed()", "3×2", 1, -8, 2, 16, 4, 0.5)]
    [TestCase("[ProxRepro.NdArray]::FromFunction($y.Shape, { param($p, $i, $j) $i - $j })", "2×3", 0, -1, -2, 1, 0, -1)]
    [TestCase("[ProxRepro.NdArray]::Complex($stack, -$stack).Slice($null, 0, 0)", "4", 1, -1, 10, -10)]
    [TestCase("$z.Real() - $z.Imaginary()", "1×2", -1, 2)]
    [TestCase("$z.Magnitude()", "1×2", 5, 2)]
    [TestCase("[ProxRepro.NdArray]::Polar($z.Magnitude(), $z.Phase())", "2×1×2", 3, 0, 4, -2)]
    public void AnExpressionHasItsValue(string script, string shape, params double[] values)
    {
        var array = session.Run<NdArray>(script);
        Assert.That(array.Shape.ToString(), Is.EqualTo(shape));
        Assert.That(array.ToArray(), Is.EqualTo(values).Within(1e-12));
    }

    [TestCase("$y * $y.Transposed()", "2×3 and 3×2")]
    [TestCase("$stack + $y", "same shape")]
    [TestCase("$y.Slice(0..2)", "from 0 to 1")]
    [TestCase("$y.Slice(0, 0, 0)", "at most 2")]
    [TestCase("$y.Magnitude()", "::Complex")]
    [TestCase("[ProxRepro.NdArray]::Stack($y, $z)", "same rows and columns")]
    public void AMisfitIsExplained(string script, string message) =>
        Assert.That(session.Fail(script), Does.Contain(message));
}
