using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>
/// A linear map between arrays of fixed shapes. Operators are immutable, and safe to share between threads. To add one,
/// derive from <see cref="CustomOperator"/>.
/// </summary>
public abstract class LinearOperator
{
    /// <summary>Up to this many input elements, an operator's matrix is found from the unit vectors.</summary>
    internal const int LargestProbedInput = 512;

    private const int LargestIteratedInput = 64 * 64;

    private readonly Lazy<double> normSquared, unevenness;

    private protected LinearOperator(Shape inputShape, Shape outputShape)
    {
        (InputShape, OutputShape) = (inputShape, outputShape);
        normSquared = new(ComputeNormSquared, LazyThreadSafetyMode.PublicationOnly);
        unevenness = new(() => HasEntries ? Probes.Unevenness(this) : 1, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The shape that it takes.</summary>
    public Shape InputShape { get; }

    /// <summary>The shape that it gives.</summary>
    public Shape OutputShape { get; }

    /// <summary>‖L‖: exact where a formula exists, and otherwise an estimate from above.</summary>
    public double Norm => Math.Sqrt(NormSquared);

    internal double NormSquared => normSquared.Value;

    /// <summary>Roughly the largest ratio between the lengths of two nonzero rows, or two columns.</summary>
    internal double Unevenness => unevenness.Value;

    /// <summary>The bound on ‖L‖² that β and default steps use.</summary>
    internal virtual double CustomaryNormSquared => NormSquared;

    /// <summary>θ if LL* = θ Id.</summary>
    internal virtual double? TightBound => null;

    /// <summary>Whether both it and its adjoint take and give spectra.</summary>
    internal virtual bool ActsOnSpectrum => false;

    /// <summary>Whether <see cref="GramSymbol"/> is exactly L*L.</summary>
    internal virtual bool HasCirculantGram => false;

    /// <summary>Whether <see cref="GramDiagonal"/> is exactly L*L.</summary>
    internal virtual bool HasDiagonalGram => false;

    /// <summary>Whether L*L is a projection.</summary>
    internal virtual bool HasProjectionGram => false;

    /// <summary>Whether L*L = ‖L‖² Id.</summary>
    internal bool PreservesAngles => HasCirculantGram && HasDiagonalGram;

    /// <summary>Whether it has entries of the user's own, so that its rows and columns may differ in scale.</summary>
    internal virtual bool HasEntries => false;

    /// <summary>Whether each output element is a multiple of one input element.</summary>
    internal virtual bool PicksElements => false;

    /// <summary>The composition x ↦ outer(inner(x)).</summary>
    public static LinearOperator operator *(LinearOperator outer, LinearOperator inner) =>
        new Composition(outer, inner);

    /// <summary>The sum of two operators with the same shapes.</summary>
    public static LinearOperator operator +(LinearOperator left, LinearOperator right) => new OperatorSum(left, right);

    /// <summary>The difference of two operators with the same shapes.</summary>
    public static LinearOperator operator -(LinearOperator left, LinearOperator right) => left + (-1 * right);

    /// <summary>The operator scaled.</summary>
    public static LinearOperator operator *(double factor, LinearOperator op) => new ScaledOperator(factor, op);

    /// <summary>The operator scaled.</summary>
    public static LinearOperator operator *(LinearOperator op, double factor) => factor * op;

    /// <summary>Lx.</summary>
    public NdArray Apply(NdArray x) => Graph.Evaluate(CheckedInput(x), Apply);

    /// <summary>Writes Lx to <paramref name="result"/>, which may be <paramref name="x"/>.</summary>
    public void Apply(NdArray x, NdArray result) => Graph.EvaluateInto(result, CheckedInput(x), Apply);

    /// <summary>L*y.</summary>
    public NdArray Adjoint(NdArray y) => Graph.Evaluate(CheckedOutput(y), Adjoint);

    /// <summary>Writes L*y to <paramref name="result"/>, which may be <paramref name="y"/>.</summary>
    public void Adjoint(NdArray y, NdArray result) => Graph.EvaluateInto(result, CheckedOutput(y), Adjoint);

    /// <summary>L* as an operator.</summary>
    public LinearOperator Transposed() => this is Transpose transpose ? transpose.Original : new Transpose(this);

    /// <inheritdoc/>
    public override string ToString() => GetType().Name;

    internal abstract Signal Apply(Signal x);

    internal abstract Signal Adjoint(Signal y);

    /// <summary>A real Fourier multiplier, of one plane, that is at least L*L. Auto gains if it is tight.</summary>
    internal virtual Signal GramSymbol(Graph graph) => NormSquared * graph.Ones(new Layout(InputShape, true).Plane);

    /// <summary>
    /// If it reads only some planes of a product space, a tighter <see cref="GramSymbol"/>: one for each plane, and
    /// zero for those that it does not read. Otherwise null.
    /// </summary>
    internal virtual Signal? GramSymbolByPlane(Graph graph) => null;

    /// <summary>Whether <see cref="GramSymbol"/> is only the bound ‖L‖² at every frequency.</summary>
    internal bool HasFlatSymbol(Graph graph) => GramSymbol(graph).Elements.Node!.IsOnes;

    /// <summary>A diagonal, of the input's shape, that is at least L*L.</summary>
    internal virtual Signal GramDiagonal(Graph graph) => NormSquared * graph.Ones(new Layout(InputShape));

    /// <summary>Its matrix on row-major arrays; null if that would be too costly to find or to keep.</summary>
    internal virtual SparseMatrix? ToMatrix() =>
        InputShape.Length <= LargestProbedInput && (long)InputShape.Length * OutputShape.Length <= 1 << 22
            ? Probes.Matrix(this)
            : null;

    private protected virtual double ComputeNormSquared() => Lanczos.NormSquaredFromAbove(this);

    /// <summary>
    /// ‖L‖² for an operator whose two majorants come from its parts: exact if one of them is, and sharpened by
    /// iteration only where that is cheap.
    /// </summary>
    private protected double NormSquaredFromMajorants()
    {
        using var graph = new Graph();
        double bound = graph.Evaluate([Largest(GramSymbol(graph)), Largest(GramDiagonal(graph))]).Min();
        return HasCirculantGram || HasDiagonalGram || InputShape.Length > LargestIteratedInput
            ? bound
            : Math.Min(bound, Lanczos.NormSquaredFromAbove(this));

        static Scalar Largest(Signal values) => values.Call(TensorPrimitives.Max);
    }

    private NdArray CheckedInput(NdArray x)
    {
        Require.SameShape(x.Shape, InputShape, $"The input of {this}");
        return x;
    }

    private NdArray CheckedOutput(NdArray y)
    {
        Require.SameShape(y.Shape, OutputShape, $"The input of the adjoint of {this}");
        return y;
    }
}
