namespace ProxRepro.Module.Tests.Catalogue;

/// <summary>Each spelling, at a point where its result can be worked out by hand.</summary>
internal sealed class CatalogueCmdletTests
{
    private ModuleSession session = null!;

    [OneTimeSetUp]
    public void Open()
    {
        session = new ModuleSession();
        session.Run("""
            $x = [ProxRepro.NdArray]::Vector(3, -4)
            $image = [ProxRepro.NdArray]::FromRows((1, 2), (3, 5))
            $stack = [ProxRepro.NdArray]::Vector(1, 3, 9).Reshape([ProxRepro.Shape]::new(3, 1, 1))
            $l1, $disc, $line = (New-ProxFunction -L1), (New-ProxSet -Ball 1), (New-ProxSet -Sum 1)
            $id, $twice = (New-ProxOperator -Identity -Shape 2), (New-ProxOperator -Identity -Shape 2 -Scale 2)
            $first, $space = (New-ProxOperator -KeepRows 0 -Like $image), (New-ProxSpace 1, 1)
            """);
    }

    [OneTimeTearDown]
    public void Close() => session.Dispose();

    [TestCase("-SquaredError 1, 0 -Weight 2", 40)]
    [TestCase("-SquaredNorm", 25)]
    [TestCase("-L1 -Weights 1, 2 -Weight 2", 22)]
    [TestCase("-L2", 5)]
    [TestCase("-L2 -Per Element -Weights 2, 1", 10)]
    [TestCase("-SquaredError 1, 0 -Weights 3, 0.5 -Weight 2", 40)]
    [TestCase("-SquaredNorm -Per Row -Weights 3", 75)]
    [TestCase("-Hinge -Weights 1, 2", 10)]
    [TestCase("-GroupNorm -Groups 7, 2 -Weights 1, 10", 34)]
    [TestCase("-GroupNorm -Across 2 -Weight 2", 10)]
    [TestCase("-GroupNorm -Per Row", 5)]
    [TestCase("-NuclearNorm -Weight 2", 10)]
    [TestCase("-Logistic -Weights 0, 2", 8.03629985583562)]
    [TestCase("-L1 -Weight 0 -PlusLinear 1, 0", 3)]
    [TestCase("-LeastSquares $id, $twice -Weights 1, 0", 25)]
    [TestCase("-LInfinity -Weight 2", 8)]
    [TestCase("-MixedNorm", 7)]
    [TestCase("-ElasticNet 1, 2 -Weight 2", 64)]
    [TestCase("-Hinge", 5)]
    [TestCase("-SquaredHinge", 12.5)]
    [TestCase("-KullbackLeibler 8, 0 -Background 5", 1)]
    [TestCase("-Linear 1, 1 -Weight 2", -2)]
    [TestCase("-Indicator $disc", double.PositiveInfinity)]
    [TestCase("-DistanceTo $disc", 4)]
    [TestCase("-DistanceTo $disc -HalfSquare -Insensitive 1", 4.5)]
    [TestCase("-DistanceTo $disc -Profile (New-ProxFunction -SquaredNorm)", 16)]
    [TestCase("-Huber 1", 6)]
    [TestCase("-Huber 1 -Per Row", 4.5)]
    [TestCase("-Log 0.2 -Per Whole", 0.30685281944005466)]
    [TestCase("-LeastSquares $twice -Target 1, 1 -Subspace $line", 12.5)]
    [TestCase("-LeastSquares $id, $twice -Target $x, (6, 0) -Subspace $line, $null -Weights 2, 1", 65)]
    [TestCase("-Function $l1 -Weight 2 -Center 1, 1 -Dilation -1 -Transform $twice -PlusLinear 1, 0", 31)]
    [TestCase("-Conjugate (New-ProxFunction -Indicator $disc)", 5)]
    [TestCase("-Conjugate (New-ProxFunction -NuclearNorm -Weight 5)", 0)]
    [TestCase("-Conjugate (New-ProxFunction -GroupNorm -Across 2 -Weight 4.9)", double.PositiveInfinity)]
    [TestCase("-Conjugate (New-ProxFunction -Logistic -Weight 8) -Center 3, 0", -5.545177444479562)]
    [TestCase("-Conjugate (New-ProxFunction -Logistic -Weight 8)", double.PositiveInfinity)]
    [TestCase("-Envelope $l1 -Beta 2", 6.5)]
    [TestCase("-EnvelopeComplement $l1 -Beta 2", 18.5)]
    [TestCase("-SeparableSum $null, $l1 -Space $space", 4)]
    [TestCase("-Value { $_.Sum() } -Gradient { 1, 1 } -Lipschitz 0 -Shape 2", -1)]
    public void AFunctionHasItsValue(string arguments, double value) =>
        Assert.That(session.Run<double>($"(New-ProxFunction {arguments}).Value($x)"), Is.EqualTo(value).Within(1e-12));

    [TestCase("-L2 -Per Row", 8.067019872345091)]
    [TestCase("-NuclearNorm", 6.4031242374328485)]
    [TestCase("-NuclearNorm -AcrossPlanes", 6.244997998398398)]
    [TestCase("-L1 -Complex -Transform (New-ProxOperator -Fourier ($image * 0 + 1))", 10, true)]
    public void AFunctionOfAnImageHasItsValue(string arguments, double value, bool complex = false) => Assert.That(
        session.Run<double>(
            $"(New-ProxFunction {arguments}).Value({(complex ? "[ProxRepro.NdArray]::Complex($image)" : "$image")})"),
        Is.EqualTo(value).Within(1e-12));

    [TestCase("-Box 0, 1", 1, 0)]
    [TestCase("-Box 0, Infinity", 3, 0)]
    [TestCase("-Lower 4, -5", 4, -4)]
    [TestCase("-Lower 0, 0 -Upper 2, 1", 2, 0)]
    [TestCase("-Nonnegative -Center 0, 1", 3, 1)]
    [TestCase("-Ball 1 -Center 3, 0", 3, -1)]
    [TestCase("-Ball 10 -Center 0, 0 -Transform ($twice * $twice)", 1.5, -2)]
    [TestCase("-L1Ball 3", 1, -2)]
    [TestCase("-Simplex 1", 1, 0)]
    [TestCase("-Point 7, 8", 7, 8)]
    [TestCase("-Sum 1", 4, -3)]
    [TestCase("-Hyperplane 0, 2 -Offset 2", 3, 1)]
    [TestCase("-HalfSpace 1, 0", 0, -4)]
    [TestCase("-Affine (1, 1), (1, -1) -RightSide 3, 1", 2, 1)]
    [TestCase("-KnownFrequencies 1, 0 -Count 1", 4, -3)]
    [TestCase("-KnownFrequencies 1, 0 -Mask 0, 1", 0, -1)]
    [TestCase("-Phase 0, 0", 3.5, -3.5)]
    [TestCase("-Product $disc, $line -Space $space", 1, 1)]
    [TestCase("-Projection { param($p) $p[0], 0 }", 3, 0)]
    public void ASetHasItsProjection(string arguments, double first, double second) =>
        AssertGives($"(New-ProxSet {arguments}).Project($x)", [first, second]);

    [TestCase("-Convolution 1, 0 -Like $image", 2, 1, 5, 3)]
    [TestCase("-Convolution 1, -1 -Valid -Like $image", 1, 2)]
    [TestCase("-BoxBlur 2, 1 -Observed (, (0, 0))", 2, 3.5)]
    [TestCase("-VaryingBlur ($image * 0)", 1, 2, 3, 5)]
    [TestCase("-Gradient -Like $image", 1, 0, 2, 0, 2, 3, 0, 0)]
    [TestCase("-Hessian -Like $image", 0, 0, 0, 0, 0, 0, 0, 0, 1.4142135623730951, 0, 0, 0)]
    [TestCase("-Mask (9, 0), (0, 9)", 1, 0, 0, 5)]
    [TestCase("-Diagonal $image", 1, 4, 9, 25)]
    [TestCase("-Subsample 1, 2 -Shape $image.Shape", 1, 3)]
    [TestCase("-Crop 1, 0, 1, 2 -Shape 2, 2", 3, 5)]
    [TestCase("-Dct -Like $image", 5.5, -1.5, -2.5, 0.5)]
    [TestCase("-Wavelet haar -Like $image", 5.5, -1.5, -2.5, 0.5)]
    [TestCase("-Wavelet haar -Undecimated -Levels 1 -Shape 2, 2",
        -0.75, 0.75, -0.75, 0.75, -1.25, -1.25, 1.25, 1.25, 0.25, -0.25, -0.25, 0.25, 2.75, 2.75, 2.75, 2.75)]
    [TestCase("-Fourier (1, 1), (0, 1) -Uncentered -Like $image", 5.5, -1.5, 0, 0.5, 0, 0, 0, 0)]
    [TestCase("-Fourier (0, 0), (0, 1) -Coils ($image * 0), $image -Like $image", 0, 0, 0, 0, 0, 0, 0, 19.5)]
    [TestCase("-Radon -Views 2 -Like $image", 0, 4, 7, 0, 0, 8, 3, 0)]
    [TestCase("-Radon -Angles 0 -Detectors 2 -DetectorSpacing 2 -RotationAxis 1 -Like $image", 0, 5.5)]
    [TestCase("-Matrix 1, 1, 1, 1 -Like $image", 11)]
    [TestCase("-Sparse (0, 3, 2), (1, 0, 1) -Like $image -OutputShape 2", 10, 1)]
    [TestCase("-Compose (New-ProxOperator -BoxBlur 2, 1 -Like $image), $first", 0.5, 1, 0.5, 1)]
    [TestCase("-Stack $first, ($first * 2)", 1, 2, 0, 0, 2, 4, 0, 0)]
    [TestCase("-Transpose (New-ProxOperator -Crop 0, 1, 2, 2 -Shape 2, 3)", 0, 1, 2, 0, 3, 5)]
    [TestCase("-Apply { $_ * 2 } -Adjoint { $_ * 2 } -Like $image", 2, 4, 6, 10)]
    public void AnOperatorHasItsImage(string arguments, params double[] image) =>
        AssertGives($"(New-ProxOperator {arguments}).Apply($image)", image);

    [TestCase("-Gradient -Like $stack", 0, 0, 0, 0, 0, 0)]
    [TestCase("-Gradient -Volume -Like $stack", 0, 0, 0, 0, 0, 0, 2, 6, 0)]
    [TestCase("-Hessian -VoxelSize 2, 1, 1 -Like $stack", 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0)]
    [TestCase("-Convolution $stack -Volume -Valid -Like $stack", 27)]
    [TestCase("-Convolution $stack.Slice(0..1) -Observed $stack.Slice(0..1)", 6, 18)]
    public void OnlyWhenAskedIsAStackAVolume(string arguments, params double[] image) =>
        AssertGives($"(New-ProxOperator {arguments}).Apply($stack)", image);

    [TestCase("", 2)]
    [TestCase("-Weight 3", 1.5)]
    [TestCase("-Weight 0", 3)]
    [TestCase("-Distance -Weight 0.5", 2.5)]
    [TestCase("-Huber 0.25", 2.75)]
    [TestCase("-Log 1", 2.414213562373095)]
    [TestCase("-Hard", 1)]
    public void AConstraintHasItsPenalty(string arguments, double solution) => Assert.That(
        session.Run<double>($"""
            (New-ProxProblem -Shape 1 -Function (New-ProxFunction -SquaredError 3 -Weight 0.5) |
                Add-ProxConstraint $disc {arguments} | Invoke-ProxSolver -Tolerance 1e-10).Solution[0]
            """),
        Is.EqualTo(solution).Within(1e-8));

    [Test]
    public void ScriptBlocksPassTheChecksAndSolveAProblem() => AssertGives(
        """
        $f = New-ProxFunction -Value { $_.Dot($_) } -Prox { param($p, $gamma) $p * (1 / (1 + 2 * $gamma)) }
        $level = New-ProxSet -Projection { @($_.Sum() / $_.Length) * $_.Length }
        $sum = New-ProxOperator -Shape 2 -OutputShape 1 -Apply { $_.Sum() } -Adjoint { $_[0], $_[0] }
        if (@($f, $level | Test-ProxFunction -Quiet) + (Test-ProxOperator $sum -Quiet) -contains $false) { throw }
        (New-ProxProblem -Shape 2 -Constraint $level | Add-ProxTerm $f |
            Add-ProxTerm (New-ProxFunction -SquaredError 3) $sum | Invoke-ProxSolver -Tolerance 1e-13).Solution
        """,
        [1, 1]);

    [TestCase("New-ProxFunction -Value { $_.Dot($_) } -Prox { $_ * 0.5 } | Test-ProxFunction", "Prox minimises")]
    [TestCase("New-ProxOperator -Shape 2 -Apply { $_ * 2 } -Adjoint { $_ * 0.5 } | Test-ProxOperator", "Adjoint")]
    public void AMistakeInAScriptBlockIsFound(string script, string failure) =>
        Assert.That(session.Run<string>($"({script} | Where-Object Passed -Not).Name"), Is.EqualTo(failure));

    [TestCase("New-ProxFunction", "Name a function")]
    [TestCase("New-ProxSet", "Name a set")]
    [TestCase("New-ProxFunction -Huber 1 -Log 1", "only one")]
    [TestCase("New-ProxFunction -Value { 0 } -Gradient { 0 }", "-Lipschitz")]
    [TestCase("New-ProxFunction -LeastSquares $id, $id -Weights 1", "each of the 2")]
    [TestCase("New-ProxOperator -Gradient", "-Like or -Shape")]
    [TestCase("New-ProxOperator -VaryingBlur $image -Shape 3, 3", "3×3")]
    [TestCase("New-ProxOperator -Sparse 0.5, 0, 1 -Shape 2", "whole row")]
    [TestCase("New-ProxFunction -L1 -Per Row", "-GroupNorm -Per Row")]
    [TestCase("New-ProxFunction -LInfinity -Weights 1, 2", "-Diagonal")]
    [TestCase("New-ProxFunction -L2 -Weights 1, 2", "-Per Row")]
    [TestCase("New-ProxFunction -GroupNorm", "-Groups, -Across and -Per")]
    [TestCase("(New-ProxFunction -GroupNorm -Across 3).Value($x)", "3 equal parts")]
    [TestCase("(New-ProxFunction -L1 -Complex).Value($image)", "::Complex")]
    [TestCase("New-ProxOperator -Convolution $stack -Like $stack", "add -Volume")]
    [TestCase("New-ProxOperator -Radon -Like $image", "-Views or their -Angles")]
    [TestCase("New-ProxOperator -Fourier $image -Coils $image", "coil maps")]
    [TestCase("New-ProxOperator -SymmetrizedGradient -Like $image", "shape of a gradient")]
    [TestCase("New-ProxProblem 5 | Add-ProxTgv", "1×5")]
    [TestCase("New-ProxSet -KnownFrequencies $image", "-Count or -Mask")]
    [TestCase("New-ProxSet -Projection { 1, 2 } | Test-ProxFunction", "returned 2 numbers, but must return 5")]
    [TestCase("New-ProxSet -Projection { throw 'mine' } | Test-ProxFunction", "mine")]
    public void BadInputIsExplained(string script, string message) =>
        Assert.That(session.Fail(script), Does.Contain(message));

    [TestCase("New-ProxOperator -Radon -Angles (0..30).ForEach({ $_ / 10 }) -Like $image", "radians")]
    [TestCase(
        "New-ProxProblem 2 | Add-ProxTerm (New-ProxFunction -MixedNorm) (New-ProxOperator -Stack $id, $twice)",
        "-GroupNorm -Across")]
    public void ALikelyMistakeGetsAWarning(string script, string advice)
    {
        session.Run(script);
        Assert.That(session.Shell.Streams.Warning.Single().Message, Does.Contain(advice));
    }

    private void AssertGives(string script, double[] expected) =>
        Assert.That(session.Run<NdArray>(script).ToArray(), Is.EqualTo(expected).Within(1e-11));
}
