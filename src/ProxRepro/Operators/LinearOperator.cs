using ProxRepro.Engine;
using ProxRepro.LinearAlgebra;

namespace ProxRepro;

/// <summary>A linear map between arrays of fixed shapes. Operators are immutable, and safe to share between threads.</summary>
public abstract class LinearOperator
{
    /// <summary>Up to this many input elements, an operator's matrix is found by applying it to each unit vector.</summary>
    internal const int LargestProbedInput = 512;

    private readonly Lazy<double> normSquared;

    private protected LinearOperator(Shape inputShape, Shape outputShape)
    {
        (InputShape, OutputShape) = (inputShape, outputShape);
        normSquared = new(ComputeNormSquared, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The shape that it takes.</summary>
    public Shape InputShape { get; }

    /// <summary>The shape that it gives.</summary>
    public Shape OutputShape { get; }

    /// <summary>‖L‖: exact where a formula exists, and otherwise an estimate from above.</summary>
    public double Norm => Math.Sqrt(NormSquared);

    internal double NormSquared => normSquared.Value;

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

    /// <summary>The operator scaled.</summary>
    public static LinearOperator operator *(double factor, LinearOperator op) => new ScaledOperator(factor, op);

    /// <summary>The operator scaled.</summary>
    public static LinearOperator operator *(LinearOperator op, double factor) => factor * op;

    /// <summary>Lx.</summary>
    public NdArray Apply(NdArray x)
    {
        Require.SameShape(x.Shape, InputShape, $"The input of {this}");
        return Graph.Evaluate(x, Apply);
    }

    /// <summary>L*y.</summary>
    public NdArray Adjoint(NdArray y)
    {
        Require.SameShape(y.Shape, OutputShape, $"The input of the adjoint of {this}");
        return Graph.Evaluate(y, Adjoint);
    }

    /// <inheritdoc/>
    public override string ToString() => GetType().Name;

    internal abstract Signal Apply(Signal x);

    internal abstract Signal Adjoint(Signal y);

    /// <summary>A real Fourier multiplier, of one plane, that is at least L*L. The tighter, the faster Auto converges.</summary>
    internal virtual Signal GramSymbol(Graph graph) => NormSquared * graph.Ones(new Layout(InputShape, true).Plane);

    /// <summary>A diagonal, of the input's shape, that is at least L*L.</summary>
    internal virtual Signal GramDiagonal(Graph graph) => NormSquared * graph.Ones(new Layout(InputShape));

    /// <summary>Its matrix on row-major arrays; null if that would be too costly to find or to keep.</summary>
    internal virtual SparseMatrix? ToMatrix() =>
        InputShape.Length <= LargestProbedInput && (long)InputShape.Length * OutputShape.Length <= 1 << 22
            ? SparseMatrix.Probe(this)
            : null;

    private protected virtual double ComputeNormSquared() => Lanczos.NormSquaredFromAbove(this);
}
