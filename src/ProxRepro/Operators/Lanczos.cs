using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>The largest eigenvalue of L*L by the Lanczos iteration, from a fixed pseudo-random start.</summary>
internal static class Lanczos
{
    private const int MostSteps = 400;
    private const int StepsPerCheck = 10;

    /// <summary>
    /// Ritz values rise to ‖L‖². Once they have settled, rounding is all that is left to allow for; otherwise the
    /// margin, 0.5% after all steps, is many times the error (log n / steps)² that a random start can leave.
    /// </summary>
    public static double NormSquaredFromAbove(LinearOperator op, int mostSteps = MostSteps)
    {
        using var graph = new Graph(expectedRuns: mostSteps);
        var layout = new Layout(op.InputShape);
        Variable q = new(graph, layout), previous = new(graph, layout);
        var start = graph.Constant(Probes.Noise(op.InputShape));
        graph.Assign(q.Becomes(start / start.Norm()), previous.Becomes(graph.Zero(op.InputShape)));

        var image = op.Adjoint(op.Apply(q.Value)) - previous.Value;
        var alpha = image.Dot(q.Value);

        // Summed once: where w nearly cancels, another order of summation would have another norm.
        var w = new Signal(graph, layout, (image - (alpha * q.Value)).Elements);
        var beta = w.Norm();
        var step = graph.Compile([q.Becomes(w / beta), previous.Becomes(beta * q.Value)], alpha, beta);

        var (diagonal, beside, estimate) = (new List<double>(), new List<double>(), 0.0);
        while (diagonal.Count < mostSteps)
        {
            Interruption.Check();
            step.Run();
            diagonal.Add(alpha.Value);
            beside.Add(beta.Value);
            bool exhausted = !(beta.Value > 1e-12 * diagonal.Max());
            if (exhausted || diagonal.Count % StepsPerCheck == 0)
            {
                (double before, estimate) = (estimate, LargestEigenvalue(diagonal, beside));
                if (exhausted || estimate - before <= 1e-14 * estimate)
                {
                    return estimate * (1 + 1e-11);
                }
            }
        }

        return estimate * (1 + (0.005 * Math.Pow((double)MostSteps / mostSteps, 2)));
    }

    /// <summary>Bisects on whether λ·Id − T is positive definite, for the tridiagonal T.</summary>
    private static double LargestEigenvalue(List<double> diagonal, List<double> beside)
    {
        double low = diagonal.Max(), high = low + (2 * beside.Max());
        for (int halving = 0; halving < 60; halving++)
        {
            double middle = (low + high) / 2, pivot = middle - diagonal[0];
            for (int k = 1; k < diagonal.Count && pivot > 0; k++)
            {
                pivot = middle - diagonal[k] - (beside[k - 1] * beside[k - 1] / pivot);
            }

            (low, high) = pivot > 0 ? (low, middle) : (middle, high);
        }

        return high;
    }
}
