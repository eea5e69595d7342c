using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>Solves (Id + γ Σ w_i L_i*L_i)p = b with a factor that is kept for as long as γ stays the same.</summary>
internal sealed class CholeskySolver(SparseCholesky factor, double[] weights) : IShiftedSolver
{
    private const double MostGramProducts = 4e8;

    private readonly double[] scaled = new double[weights.Length + 1];

    /// <summary>Null if an operator has no matrix, or the factor would be too large.</summary>
    public static CholeskySolver? TryCreate((double Weight, LinearOperator Operator)[] parts)
    {
        SparseMatrix?[] matrices = [.. parts.Select(part => part.Operator.ToMatrix())];
        var identity = SparseMatrix.Identity(parts[0].Operator.InputShape.Length);
        return matrices.All(matrix => matrix?.GramCost <= MostGramProducts)
            && SparseCholesky.TryCreate([.. matrices.Select(matrix => matrix!.Gram()), identity]) is { } factor
            ? new CholeskySolver(factor, [.. parts.Select(part => part.Weight)])
            : null;
    }

    public Signal Solve(Signal b, Scalar gamma)
    {
        if (gamma.Node is null)
        {
            Prepare(gamma.Value); // A constant step is factored during set-up.
        }

        return b.Call(Solve, b.Shape, gamma);
    }

    private void Solve(ReadOnlySpan<double> b, double gamma, Span<double> solution)
    {
        Prepare(gamma);
        factor.Solve(b, solution);
    }

    private void Prepare(double gamma)
    {
        for (int k = 0; k < scaled.Length; k++)
        {
            scaled[k] = k < weights.Length ? gamma * weights[k] : 1;
        }

        factor.Factor(scaled);
    }
}
