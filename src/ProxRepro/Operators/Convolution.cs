using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// Periodic convolution of each plane with a kernel of a rows and b columns, centred at (⌊a/2⌋, ⌊b/2⌋). A kernel that
/// is larger than the image wraps round it.
/// </summary>
public sealed class Convolution : LinearOperator
{
    private readonly Shape kernelShape;
    private readonly Layout spectrum;
    private readonly NdArray transfer;
    private readonly Lazy<NdArray> power;
    private readonly LineFilter[]? filters, adjointFilters;

    /// <summary>Creates the convolution for images of a shape. The kernel is used as given, not normalised.</summary>
    public Convolution(NdArray kernel, Shape shape)
        : base(shape, shape)
    {
        kernelShape = Require.FiniteCopy(kernel, "The kernel").Shape;
        if (kernelShape.Planes > 1)
        {
            throw new ArgumentException($"The kernel has shape {kernelShape}. Give one plane, which serves for all.");
        }

        spectrum = new Layout(shape, IsSpectrum: true).Plane;
        var wrapped = new NdArray(spectrum.Shape);
        for (int i = 0; i < kernelShape.Rows; i++)
        {
            for (int j = 0; j < kernelShape.Columns; j++)
            {
                wrapped[Wrap(i, kernelShape.Rows, shape.Rows), Wrap(j, kernelShape.Columns, shape.Columns)] +=
                    kernel[i, j];
            }
        }

        filters = SeparableKernel.Factor(kernel);
        adjointFilters = filters?.Select(filter => filter.Adjoint()).ToArray();
        transfer = Fourier.HalfSpectrum(wrapped);
        power = new(() => Fourier.Multiplier(shape, (row, column) =>
        {
            var gain = Fourier.Row(transfer, spectrum, row)[column];
            return (gain.Real * gain.Real) + (gain.Imaginary * gain.Imaginary);
        }));

        static int Wrap(int index, int size, int period) => (((index - (size / 2)) % period) + period) % period;
    }

    internal override bool ActsOnSpectrum => true;

    internal override bool HasCirculantGram => true;

    /// <summary>
    /// The convolution without the outputs that would wrap round, so that nothing is assumed outside the frame.
    /// </summary>
    /// <param name="kernel">The kernel, of a rows and b columns.</param>
    /// <param name="inputShape">The scene. Sizes whose prime factors are at most 7 transform fastest.</param>
    /// <param name="outputShape">
    /// The observed middle of the scene, as <see cref="Sampling.Middle"/> takes it; null for the largest, which has
    /// a − 1 rows and b − 1 columns fewer.
    /// </param>
    public static LinearOperator Valid(NdArray kernel, Shape inputShape, Shape? outputShape = null)
    {
        int rows = inputShape.Rows - kernel.Shape.Rows + 1, columns = inputShape.Columns - kernel.Shape.Columns + 1;
        if (rows < (outputShape?.Rows ?? 1) || columns < (outputShape?.Columns ?? 1))
        {
            throw new ArgumentException(
                $"A valid convolution with a {kernel.Shape} kernel needs an input of at least "
                + $"{(outputShape?.Rows ?? 1) + kernel.Shape.Rows - 1}×"
                + $"{(outputShape?.Columns ?? 1) + kernel.Shape.Columns - 1}, but has {inputShape}.");
        }

        var frame = Sampling.Middle(inputShape, outputShape ?? inputShape.WithImageSize(rows, columns));
        return new Composition(frame, new Convolution(kernel, inputShape), $"ValidConvolution({kernel.Shape})");
    }

    /// <inheritdoc/>
    public override string ToString() => $"Convolution({kernelShape})";

    internal override Signal Apply(Signal x) => Filter(x, filters, 1);

    internal override Signal Adjoint(Signal y) => Filter(y, adjointFilters, -1);

    internal override Signal GramSymbol(Graph graph) => graph.Constant(power.Value, spectrum);

    private protected override double ComputeNormSquared() => TensorPrimitives.Max<double>(power.Value.AsSpan());

    private Signal Filter(Signal x, LineFilter[]? lines, double direction) =>
        lines is not null && x.Graph.PrefersStencils
            ? lines.Aggregate(x, (filtered, line) => filtered.Linear(line, InputShape))
            : x.Spectrum().ZipComplex(transfer, spectrum, new ComplexProduct(direction)).Image();
}
