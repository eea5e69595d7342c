namespace ProxRepro.Tests;

internal static class SampleProblems
{
    public static readonly Algorithm[] ForAnyProblem =
        [Algorithm.ForwardBackwardForward, Algorithm.PrimalDual, Algorithm.Projective, Algorithm.Auto];

    public static readonly Algorithm[] ForTwoFunctions =
        [Algorithm.ForwardBackward, Algorithm.InertialForwardBackward, Algorithm.DouglasRachford];

    /// <summary>
    /// A box, an ℓ1 norm and a blurred error with β = 1, which all but the proximal point method take.
    /// </summary>
    public static Problem Sparse(int rows = 9, int columns = 12)
    {
        var shape = new Shape(rows, columns);
        var blur = new Convolution(NdArray.FromRows([0.1, 0.2], [0.05, 0.65]), shape);
        return new Problem(shape, new Box(0, 1))
            .Add(Penalty.L1(0.2))
            .Add(new SquaredError(Arrays.Random(shape, 1, -0.5, 1.5), 0.5), blur);
    }

    /// <summary>Smooth and nonsmooth terms, on pixels and on spectra, with every kind of folding.</summary>
    public static Problem Mixed(int rows = 9, int columns = 12, bool withMatrix = true)
    {
        var sparse = Sparse(rows, columns);
        var y = Arrays.Random(sparse.Shape, 2, 0, 1);
        var problem = sparse
            .Add(Penalty.HuberMixedNorm(0.1, 0.3), new ImageGradient(y.Shape))
            .Add(Penalty.Distance(new KnownFrequencies(y, 2), 0.4))
            .Add(Penalty.L1(0.05), new WaveletTransform(y.Shape, 1, 2));
        return withMatrix ? problem.Add(new SquaredError(y, 0.7), new SpaceVaryingBlur(y)) : problem;
    }
}
