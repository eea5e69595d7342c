using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// The least-squares problem of <see cref="Anderson"/>: the Gram matrix G of the last few residuals r_j, newest first,
/// and the weights of their affine combination of least norm.
/// </summary>
internal sealed class Mixing(int capacity)
{
    /// <summary>Relative Tikhonov regularisation of G, which is near singular as the residuals align.</summary>
    private const double Ridge = 1e-10;

    /// <summary>The bound on Σ|α_j|. Larger weights mostly fit rounding, or an active set about to change.</summary>
    private const double MostWeight = 100;

    private readonly double[,] gram = new double[capacity, capacity], system = new double[capacity, capacity + 1];
    private int count;

    /// <summary>‖r_0‖².</summary>
    public double Newest => gram[0, 0];

    public void Clear() => count = 0;

    /// <summary>Adds a vector, given its products with itself and with those before it.</summary>
    public void Push(Scalar[] products)
    {
        count = Math.Min(count + 1, capacity);
        for (int i = count - 1; i >= 0; i--)
        {
            for (int j = count - 1; j >= 0; j--)
            {
                gram[i, j] = i == 0 || j == 0 ? products[i + j].Value : gram[i - 1, j - 1];
            }
        }
    }

    /// <summary>Sets the α with Σα_j = 1 that minimises ‖Σ α_j r_j‖, which is a multiple of G⁻¹1.</summary>
    public bool TrySet(Input[] weights)
    {
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= count; j++)
            {
                system[i, j] = j == count ? 1 : gram[i, j] * (i == j ? 1 + Ridge : 1);
            }
        }

        for (int k = 0; k < count; k++)
        {
            for (int i = 0; i < count; i++)
            {
                double factor = i == k ? 0 : system[i, k] / system[k, k];
                for (int j = k; j <= count; j++)
                {
                    system[i, j] -= factor * system[k, j];
                }
            }
        }

        double sum = 0, size = 0;
        for (int j = 0; j < count; j++)
        {
            (sum, size) = (sum + Solution(j), size + Math.Abs(Solution(j)));
        }

        for (int j = 0; j < capacity; j++)
        {
            weights[j].Set(j < count ? Solution(j) / sum : 0);
        }

        return count > 1 && size / Math.Abs(sum) <= MostWeight;
    }

    private double Solution(int j) => system[j, count] / system[j, j];
}
