using System.Buffers;
using System.Numerics.Tensors;
using System.Reflection;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// The base of your own functions, which <see cref="Check"/> tests. Give the value, and the prox or the gradient or
/// both. Arrays are row-major. A result starts as zeros and never overlaps the input. Methods run on the thread that
/// called the solver.
/// </summary>
/// <param name="shape">The shape of its argument; null if it is defined for any shape.</param>
/// <param name="lipschitz">A Lipschitz constant of its gradient; null if it is not smooth.</param>
public abstract class CustomFunction(Shape? shape = null, double? lipschitz = null) : ConvexFunction
{
    /// <summary>Iterations, in units of the root of the condition number, that cut any error to rounding.</summary>
    private const int MostSweeps = 80;

    /// <inheritdoc/>
    public sealed override Shape? Shape => shape;

    /// <inheritdoc/>
    public sealed override double? Lipschitz { get; } =
        lipschitz is { } given ? Require.Nonnegative(given, "The Lipschitz constant") : null;

    internal override bool HasOnlyGradient => Lipschitz is not null && GetType().GetMethod(
        nameof(ComputeProx),
        BindingFlags.Instance | BindingFlags.NonPublic,
        [typeof(ReadOnlySpan<double>), typeof(Shape), typeof(double), typeof(Span<double>)])?.DeclaringType
        == typeof(CustomFunction);

    /// <summary>f(x), or +∞ outside the domain.</summary>
    protected abstract double ComputeValue(ReadOnlySpan<double> x, Shape shape);

    /// <summary>Writes ∇f(x).</summary>
    protected virtual void ComputeGradient(ReadOnlySpan<double> x, Shape shape, Span<double> result) =>
        throw new NotSupportedException($"{this} has a Lipschitz constant but no gradient. Override ComputeGradient.");

    /// <summary>
    /// Writes the minimiser of γf + ‖· − x‖²/2. Unless it is overridden, this takes accelerated gradient steps, whose
    /// number grows as the root of γ times the Lipschitz constant.
    /// </summary>
    protected virtual void ComputeProx(ReadOnlySpan<double> x, Shape shape, double gamma, Span<double> result)
    {
        double condition = 1 + (gamma * Lipschitz ?? throw new NotSupportedException(
            $"{this} has no prox. Override ComputeProx, or give a gradient and its Lipschitz constant."));
        double root = Math.Sqrt(condition), inertia = (root - 1) / (root + 1);
        double[] rented = ArrayPool<double>.Shared.Rent(2 * x.Length);
        Span<double> ahead = rented.AsSpan(0, x.Length), slope = rented.AsSpan(x.Length, x.Length);
        x.CopyTo(ahead);
        x.CopyTo(result);
        double rounding = 1e-15 * TensorPrimitives.Norm(x), error = double.PositiveInfinity;
        for (long n = 0; n < MostSweeps * root && error > rounding; n++)
        {
            Interruption.Check();
            slope.Clear();
            ComputeGradient(ahead, shape, slope);
            for (int k = 0; k < x.Length; k++)
            {
                slope[k] = (gamma * slope[k]) + (ahead[k] - x[k]);
                double next = ahead[k] - (slope[k] / condition);
                (ahead[k], result[k]) = (next + (inertia * (next - result[k])), next);
            }

            error = TensorPrimitives.Norm<double>(slope);
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    internal sealed override Scalar Value(Signal x) => x.Call(For(x).Value);

    internal sealed override Signal Gradient(Signal x) => x.Call(For(x).Gradient, x.Shape);

    internal sealed override Signal Prox(Signal x, Scalar gamma) => x.Call(For(x).Prox, x.Shape, gamma);

    // One object for each shape, so that equal calls are made once.
    private Callbacks For(Signal x) => x.Graph.Shared((this, x.Shape), () => new Callbacks(this, x.Shape));

    private sealed class Callbacks(CustomFunction function, Shape shape)
    {
        public double Value(ReadOnlySpan<double> x) => function.ComputeValue(x, shape);

        public void Gradient(ReadOnlySpan<double> x, double _, Span<double> result)
        {
            result.Clear();
            function.ComputeGradient(x, shape, result);
        }

        public void Prox(ReadOnlySpan<double> x, double gamma, Span<double> result)
        {
            result.Clear();
            function.ComputeProx(x, shape, gamma, result);
        }
    }
}
