using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// The base of your own operators, which <see cref="Check"/> tests. Arrays are row-major. A result starts as
/// zeros and never overlaps the input. Methods run on the thread that called the solver.
/// </summary>
public abstract class CustomOperator : LinearOperator
{
    private readonly double? norm;

    /// <summary>Creates the operator. Give its norm, or a bound on it, to save estimating it.</summary>
    protected CustomOperator(Shape inputShape, Shape outputShape, double? norm = null)
        : base(inputShape, outputShape) => this.norm = norm is { } given ? Require.Positive(given, "The norm") : null;

    internal override bool HasEntries => true;

    /// <summary>Writes Lx.</summary>
    protected abstract void ComputeApply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Writes L*y.</summary>
    protected abstract void ComputeAdjoint(ReadOnlySpan<double> y, Span<double> result);

    internal sealed override Signal Apply(Signal x) => x.Linear(Forward, OutputShape);

    internal sealed override Signal Adjoint(Signal y) => y.Linear(Backward, InputShape);

    private protected sealed override double ComputeNormSquared() => (norm * norm) ?? base.ComputeNormSquared();

    private void Forward(ReadOnlySpan<double> x, double _, Span<double> result)
    {
        result.Clear();
        ComputeApply(x, result);
    }

    private void Backward(ReadOnlySpan<double> y, double _, Span<double> result)
    {
        result.Clear();
        ComputeAdjoint(y, result);
    }
}
