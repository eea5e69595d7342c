using System.Numerics.Tensors;
using ProxRepro.Engine;
using ProxRepro.Kernels;

namespace ProxRepro;

/// <summary>
/// Periodic convolution of each plane with a kernel of a rows and b columns, centred at (⌊a/2⌋, ⌊b/2⌋). A kernel that is
/// larger than the image wraps round it.
/// </summary>
public sealed class Convolution : LinearOperator
{
    private readonly Shape kernelShape;
    private readonly Layout spectrum;
    private readonly NdArray transfer;
    private readonly Lazy<NdArray> power;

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
                wrapped[Wrap(i, kernelShape.Rows, shape.Rows), Wrap(j, kernelShape.Columns, shape.Columns)] += kernel[i, j];
            }
        }

        transfer = Fourier.HalfSpectrum(wrapped);
        power = new(() => Fourier.Multiplier(shape, (row, column) =>
            Fourier.Row(transfer, spectrum, row)[column] is var k ? (k.Real * k.Real) + (k.Imaginary * k.Imaginary) : 0));

        static int Wrap(int index, int size, int period) => (((index - (size / 2)) % period) + period) % period;
    }

    internal override bool ActsOnSpectrum => true;

    internal override bool HasCirculantGram => true;

    /// <inheritdoc/>
    public override string ToString() => $"Convolution({kernelShape})";

    internal override Signal Apply(Signal x) => Filter(x, 1);

    internal override Signal Adjoint(Signal y) => Filter(y, -1);

    internal override Signal GramSymbol(Graph graph) => graph.Constant(power.Value, spectrum);

    private protected override double ComputeNormSquared() => TensorPrimitives.Max<double>(power.Value.AsSpan());

    private Signal Filter(Signal x, double direction) =>
        x.Spectrum().ZipComplex(transfer, spectrum, new ComplexProduct(direction)).Image();
}
