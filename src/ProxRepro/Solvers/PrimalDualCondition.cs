using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>√(τ Σ σ_i‖L_i‖²) + ½ max(τ, σ_i) Σ μ_j‖L_j‖² &lt; 1, with steps that never decrease.</summary>
internal sealed class PrimalDualCondition(ActiveProblem problem)
{
    private readonly double[] norms = [.. problem.Proximal.Select(term => term.Operator.NormSquared)];
    private readonly double curvature =
        problem.Smooth.Sum(term => term.Function.Lipschitz!.Value * term.Operator.NormSquared);

    /// <summary>The left side of the condition, which is homogeneous of degree 1 in the steps.</summary>
    public double Load(double tau, ReadOnlySpan<double> sigma)
    {
        double coupling = 0, longest = tau;
        for (int i = 0; i < norms.Length; i++)
        {
            (coupling, longest) = (coupling + (sigma[i] * norms[i]), Math.Max(longest, sigma[i]));
        }

        return Math.Sqrt(tau * coupling) + (longest * curvature / 2);
    }

    /// <summary>The given steps; those left out are 99% of the largest that the others admit.</summary>
    public (StepValue Tau, StepValue[] Sigma) Take(StepBook book)
    {
        double[] values = new double[norms.Length];
        var (givenTau, givenSigma) = (book.Given.Tau, book.Given.Sigma is { Count: > 0 } list ? list : null);
        double LoadWith(double free)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = givenSigma?[Math.Min(i, givenSigma.Count - 1)][0] ?? free;
            }

            return Load(givenTau?[0] ?? free, values);
        }

        double fallback = DefaultSteps.NearBound * Largest(LoadWith);
        var tau = book.Take(nameof(Steps.Tau), givenTau ?? fallback);
        var sigma = book.TakeEach(nameof(Steps.Sigma), givenSigma, problem.Proximal, _ => fallback);
        double CurrentLoad()
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = sigma[i].Current;
            }

            return Load(tau.Current, values);
        }

        book.Demand(tau, () => CurrentLoad() < 1, () =>
            $"√(τ Σ σ_i‖L_i‖²) + ½ max(τ, σ_i) Σ μ_j‖L_j‖² is {Require.Show(CurrentLoad())} and must be below 1: "
            + (Load(0, values) < 1 ? $"keep Tau in (0, {Require.Show(Largest(t => Load(t, values)))}), or " : "")
            + $"scale Tau and Sigma together by a factor in (0, {Require.Show(1 / CurrentLoad())})");
        foreach (var step in sigma.Append(tau))
        {
            book.Demand(step, () => step.Current >= step.Previous, () =>
                $"must not fall below its last value {Require.Show(step.Previous)}");
        }

        return (tau, sigma);
    }

    /// <summary>The step at which the left side reaches 1, by bisection of its logarithm; 1 if there is none.</summary>
    private static double Largest(Func<double, double> load)
    {
        double low = 1e-150, high = 1e150;
        if (load(low) >= 1 || !(load(high) >= 1))
        {
            return 1;
        }

        for (int halving = 0; halving < 64; halving++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = load(middle) < 1 ? (middle, high) : (low, middle);
        }

        return low;
    }
}
