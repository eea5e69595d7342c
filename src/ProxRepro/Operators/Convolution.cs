using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Transforms;

namespace ProxRepro;

/// <summary>
/// Periodic convolution of each plane with a kernel of a rows and b columns, centred at (⌊a/2⌋, ⌊b/2⌋). A kernel of
/// several planes convolves the planes as one volume. A kernel that is larger than the image wraps round it.
/// </summary>
public sealed class Convolution : LinearOperator
{
    private readonly Shape kernelShape;
    private readonly Layout spectrum;
    private readonly NdArray transfer;
    private readonly Lazy<NdArray> power;
    private readonly SeparableFilter? filter, adjointFilter;

    /// <summary>Creates the convolution for images of a shape. The kernel is used as given, not normalised.</summary>
    public Convolution(NdArray kernel, Shape shape)
        : base(shape, shape)
    {
        kernelShape = Require.FiniteCopy(kernel, "The kernel").Shape;
        bool isVolume = kernelShape.Planes > 1;
        if (isVolume && shape.Planes == 1)
        {
            throw new ArgumentException(
                $"The kernel has shape {kernelShape}, but the image is no volume. Give one plane, or a stack.");
        }

        spectrum = Fourier.MultiplierLayout(shape, isVolume);
        filter = isVolume ? null : SeparableKernel.Factor(kernel);
        adjointFilter = filter?.Adjoint();
        transfer = Graph.Evaluate(
            Wrapped(kernel, spectrum.Shape),
            x => isVolume ? x.Spectrum().Filter(x.Spectrum(), DepthProduct.None) : x.Spectrum());
        power = new(() => Graph.Evaluate(transfer, x => x.Graph.Constant(transfer, spectrum)
            .ZipComplex(transfer, spectrum, default(SquaredModulus))));
    }

    internal override bool ActsOnSpectrum => true;

    internal override bool HasCirculantGram => true;

    /// <summary>
    /// The convolution without the outputs that would wrap round, so that nothing is assumed outside the frame.
    /// </summary>
    /// <param name="kernel">The kernel, of a rows and b columns, and for a volume of several planes.</param>
    /// <param name="inputShape">The scene. Sizes whose prime factors are at most 7 transform fastest.</param>
    /// <param name="outputShape">
    /// The observed middle of the scene, as <see cref="Sampling.Middle"/> takes it; null for the largest, which has
    /// a − 1 rows and b − 1 columns fewer, and likewise fewer planes.
    /// </param>
    public static LinearOperator Valid(NdArray kernel, Shape inputShape, Shape? outputShape = null)
    {
        var (size, blur) = (kernel.Shape, new Convolution(kernel, inputShape));
        Voxel lost = Voxel.Of(size) - new Voxel(1, 1, 1), room = Voxel.Of(inputShape) - lost;
        var least = outputShape is { } given ? Voxel.Of(given) : new(1, 1, 1);
        if (room.Row < least.Row || room.Column < least.Column || (size.Planes > 1 && room.Slice < least.Slice))
        {
            throw new ArgumentException(
                $"A valid convolution with a {size} kernel needs an input of at least "
                + (size.Planes > 1 ? $"{least.Slice + lost.Slice}×" : "")
                + $"{least.Row + lost.Row}×{least.Column + lost.Column}, but has {inputShape}.");
        }

        var frame = size.Planes > 1
            ? Sampling.MiddleOfVolume(inputShape, outputShape ?? new(room.Slice, room.Row, room.Column))
            : Sampling.Middle(inputShape, outputShape ?? inputShape.WithImageSize(room.Row, room.Column));
        return new Composition(frame, blur, $"ValidConvolution({size})");
    }

    /// <inheritdoc/>
    public override string ToString() => $"Convolution({kernelShape})";

    internal override Signal Apply(Signal x) => Filter(x, filter, 1);

    internal override Signal Adjoint(Signal y) => Filter(y, adjointFilter, -1);

    internal override Signal GramSymbol(Graph graph) => graph.Constant(power.Value, spectrum);

    private protected override double ComputeNormSquared() => TensorPrimitives.Max<double>(power.Value.AsSpan());

    /// <summary>The kernel with its centre at the origin of a periodic array.</summary>
    [MethodImpl(Loop.Hot)]
    private static NdArray Wrapped(NdArray kernel, Shape shape)
    {
        static int Wrap(int index, int size, int period) => (((index - (size / 2)) % period) + period) % period;
        var (wrapped, size, period) = (new NdArray(shape), Voxel.Of(kernel.Shape), Voxel.Of(shape));
        for (int k = 0; k < kernel.Length; k++)
        {
            var at = size.PositionOf(k);
            wrapped[period.IndexOf(new(
                Wrap(at.Slice, size.Slice, period.Slice),
                Wrap(at.Row, size.Row, period.Row),
                Wrap(at.Column, size.Column, period.Column)))] += kernel[k];
        }

        return wrapped;
    }

    private Signal Filter(Signal x, SeparableFilter? direct, double direction) =>
        direct is not null && x.Graph.PrefersStencils ? x.Linear(direct, InputShape)
        : spectrum.IsVolume
            ? x.Spectrum().Filter(
                x.Graph.Constant(transfer, spectrum),
                direction > 0 ? DepthProduct.Complex : DepthProduct.Conjugate).Image()
        : x.Spectrum().ZipComplex(transfer, spectrum, new ComplexProduct(direction)).Image();

    /// <summary>|x|² in both parts.</summary>
    private readonly record struct SquaredModulus : IComplexFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T swapped, T y, T real, T imaginary, T sign)
            where T : struct, ILanes<T> => (x * x) + (swapped * swapped);
    }
}
