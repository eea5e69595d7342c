namespace ProxRepro.Cmdlets;

public sealed partial class NewProxOperatorCommand
{
    private Shape Input => GivenShape
        ?? throw new ArgumentException($"-{ParameterSetName} needs the shape of its input. Add -Like or -Shape.");

    private Shape Output => OutputShape is null ? Input : new Shape(OutputShape);

    private bool IsVolume => Volume || VoxelSize is not null;

    private int Moments => int.TryParse(Wavelet[2..], out int moments) ? moments : 1;

    private protected override void Process()
    {
        var op = Create();
        Require.SameShape(op.InputShape, GivenShape ?? op.InputShape, $"The input of {op}");
        WriteObject(Scale == 1 ? op : Scale * op);
    }

    private LinearOperator Create() => ParameterSetName switch
    {
        nameof(Convolution) => Blur(Convolution),
        nameof(BoxBlur) => Blur(NdArray.Filled(new Shape(BoxBlur[0], BoxBlur[^1]), 1.0 / (BoxBlur[0] * BoxBlur[^1]))),
        nameof(VaryingBlur) => new SpaceVaryingBlur(VaryingBlur),
        nameof(Gradient) => IsVolume ? ImageGradient.OfVolume(Input, VoxelSize) : new ImageGradient(Input),
        nameof(Hessian) => IsVolume ? ImageHessian.OfVolume(Input, VoxelSize) : new ImageHessian(Input),
        nameof(SymmetrizedGradient) => new SymmetrizedGradient(Input),
        nameof(Mask) => ProxRepro.Diagonal.Mask(Mask, GivenShape),
        nameof(KeepRows) => ProxRepro.Diagonal.RowMask(KeepRows, Input),
        nameof(Diagonal) => new Diagonal(Diagonal, GivenShape),
        nameof(Subsample) => Sampling.Subsample(Input, Subsample[0], Subsample[^1]),
        nameof(Crop) => Sampling.Crop(Input, Crop[0], Crop[1], Crop[2], Crop[3]),
        nameof(Dct) => new CosineTransform(Input),
        nameof(Wavelet) when Undecimated => new UndecimatedWaveletTransform(Input, Moments, Levels),
        nameof(Wavelet) => new WaveletTransform(Input, Moments, Levels),
        nameof(Fourier) => new FourierSampling(Fourier, Coils, GivenShape, centered: !Uncentered),
        nameof(Radon) => new RadonTransform(Input, Degrees(), Detectors, DetectorSpacing, RotationAxis),
        nameof(Matrix) => new MatrixOperator(Matrix, GivenShape),
        nameof(Sparse) => new SparseOperator(Input, Output, Entries()),
        nameof(Compose) => Compose.Aggregate((outer, inner) => outer * inner),
        nameof(Stack) => new StackedOperator(Stack),
        nameof(Transpose) => Transpose.Transposed(),
        nameof(Apply) => new ScriptOperator(Input, Output, Norm, Apply, Adjoint),
        _ => new Identity(Input),
    };

    private LinearOperator Blur(NdArray kernel)
    {
        if (!Volume && kernel.Shape.Planes is 3 or 4 && kernel.Shape.Planes == (Observed?.Shape ?? Input).Planes)
        {
            throw new ArgumentException(
                $"The kernel and the image both have {kernel.Shape.Planes} planes, which may be colours. Give one "
                + "plane of the kernel, which serves for all, or add -Volume if they are slices.");
        }

        if (Observed?.Shape is not { } frame)
        {
            return Valid ? ProxRepro.Convolution.Valid(kernel, Input) : new Convolution(kernel, Input);
        }

        var (rows, columns) = (frame.Rows + kernel.Shape.Rows - 1, frame.Columns + kernel.Shape.Columns - 1);
        var scene = kernel.Shape.Planes > 1
            ? new Shape(frame.Planes + kernel.Shape.Planes - 1, rows, columns)
            : frame.WithImageSize(rows, columns);
        return ProxRepro.Convolution.Valid(kernel, GivenShape ?? scene, frame);
    }

    private double[] Degrees()
    {
        if (Angles is { Length: > 8 } && Angles.Abs().Max() <= 2 * Math.PI)
        {
            WriteWarning("-Angles are in degrees, but these look like radians. If so, multiply them by 180/π.");
        }

        return (Views, Angles) switch
        {
            ({ } count, null) => [.. Enumerable.Range(0, count).Select(k => 180.0 * k / count)],
            (null, { } angles) => angles.ToArray(),
            _ => throw new ArgumentException("Give -Radon either a number of -Views or their -Angles."),
        };
    }

    private IEnumerable<(int Row, int Column, double Value)> Entries() => Sparse.ToArray().Chunk(3).Select(entry =>
        Sparse.Shape.Columns == 3 && double.IsInteger(entry[0]) && double.IsInteger(entry[1])
            ? ((int)entry[0], (int)entry[1], entry[2])
            : throw new ArgumentException("Give -Sparse rows of three numbers: a whole row and column, and a value."));
}
