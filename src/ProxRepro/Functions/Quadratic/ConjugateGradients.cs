using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// Preconditioned conjugate gradients (Hestenes and Stiefel, 1952) for Σ A_k x = Σ b_k, with a positive definite sum.
/// Each part keeps its own residual b_k − A_k x, so a caller can replace one part and go on.
/// </summary>
internal sealed class ConjugateGradients
{
    private readonly CompiledProgram restart, step;
    private readonly Input lastProduct;
    private readonly Scalar firstProduct, nextProduct;

    /// <param name="x">The unknown.</param>
    /// <param name="parts">The parts of the system.</param>
    /// <param name="precondition">M, an approximate inverse of the sum.</param>
    public ConjugateGradients(Variable x, Part[] parts, Func<Signal, Signal> precondition)
    {
        var (graph, shape) = (x.Node.Graph, x.Value.Shape);
        var direction = new Variable(graph, x.Node.Layout);
        lastProduct = graph.Input(0, Pace.EveryRun);

        var residual = graph.Sum(shape, parts.Select(part => part.Residual.Value));
        var preconditioned = precondition(residual);
        firstProduct = residual.Dot(preconditioned);
        restart = graph.Compile([direction.Becomes(preconditioned)], firstProduct);

        // A denominator is zero once the system is solved exactly.
        static Scalar Ratio(Scalar above, Scalar below) => Scalar.Zip(above, below, (a, b) => b > 0 ? a / b : 0);
        Signal[] images = [.. parts.Select(part => part.Apply(direction.Value))];
        var length = Ratio(lastProduct.Value, direction.Value.Dot(graph.Sum(shape, images)));
        Signal[] residuals = [.. parts.Zip(images, (part, image) => part.Residual.Value - (length * image))];
        residual = graph.Sum(shape, residuals);
        preconditioned = precondition(residual);
        nextProduct = residual.Dot(preconditioned);
        step = graph.Compile(
            [
                x.Becomes(x.Value + (length * direction.Value)),
                .. parts.Zip(residuals, (part, next) => part.Residual.Becomes(next)),
                direction.Becomes(preconditioned + (Ratio(nextProduct, lastProduct.Value) * direction.Value)),
            ],
            nextProduct);
    }

    /// <summary>√⟨r, M r⟩ for the present residual r.</summary>
    public double ResidualNorm { get; private set; }

    /// <summary>Starts from the residuals that the parts now hold.</summary>
    public void Restart() => Run(restart, firstProduct);

    public void Step() => Run(step, nextProduct);

    private void Run(CompiledProgram program, Scalar product)
    {
        program.Run();
        ResidualNorm = Math.Sqrt(product.Value);
        lastProduct.Set(product.Value);
    }

    /// <summary>A_k, and the variable that holds b_k − A_k x.</summary>
    public sealed record Part(Variable Residual, Func<Signal, Signal> Apply);
}
