using static ProxRepro.CheckResult;

namespace ProxRepro;

/// <summary>The tests behind <see cref="Check.Function"/>.</summary>
internal sealed class FunctionChecks
{
    private const double Tolerance = 1e-8;

    private static readonly double[] Decades = [0.01, 0.1, 1, 10, 100];

    private readonly ConvexFunction f;
    private readonly Trial[] trials;

    public FunctionChecks(ConvexFunction function, Shape shape, double scale)
    {
        Require.Positive(scale, "The scale");
        var random = new Random(1);
        f = function;
        trials = [.. Decades.SelectMany(size => Decades.Select(gamma =>
        {
            NdArray x = Check.Draw(random, shape, scale * size), z = Check.Draw(random, shape, scale * size);
            return new Trial(gamma, x, f.Prox(x, gamma), z, f.Prox(z, gamma));
        }))];
    }

    public IEnumerable<CheckResult> Run()
    {
        yield return Of(
            "Prox in domain",
            trials.Select(trial => double.IsFinite(f.Value(trial.P) + trial.P.Norm()) ? 0.0 : 1),
            0,
            "The prox gives NaN or a point of infinite value. Look for 0/0, and let constraints allow for rounding.");
        yield return Of(
            "Prox minimises",
            trials.SelectMany(Improvements),
            Tolerance,
            "Another point has a lower γf + ‖· − x‖²/2 than the prox. Check the factor γ, and the value.");
        yield return Of(
            "Firmly nonexpansive",
            trials.Select(t => Excess((t.P - t.Q).Dot(t.P - t.Q), (t.P - t.Q).Dot(t.X - t.Z), t.Size * t.Size)),
            Tolerance,
            "‖p − q‖² exceeds ⟨p − q, x − z⟩ for the proxes p and q of x and z. The function or set is not convex.");
        if (f.Lipschitz is not { } lipschitz)
        {
            yield break;
        }

        yield return Of(
            "Gradient",
            trials.Select(DifferenceError),
            1e-4,
            "The gradient differs from finite differences of the value.");
        yield return Of(
            "Gradient at prox",
            trials.Select(t => Mismatch(t.X - t.P, t.Gamma * f.Gradient(t.P), (1 + (t.Gamma * lipschitz)) * t.Size)),
            Tolerance,
            "x − p differs from γ∇f(p) at the prox p of x.");
        double reached = trials.Max(Curvature);
        yield return Of(
            "Lipschitz",
            [Excess(reached, lipschitz, reached)],
            1e-6,
            $"The Lipschitz constant of the gradient is at least {Require.Show(reached)}. Give a larger one.");
    }

    /// <summary>At the prox p, γf(q) ≥ γf(p) + ⟨x − p, q − p⟩ for all q. Points near p show the small errors.</summary>
    private IEnumerable<double> Improvements(Trial trial)
    {
        var (gamma, x, p, _, other) = trial;
        double atP = gamma * f.Value(p);
        foreach (var far in new[] { other, x, f.Prox(x, 2 * gamma), f.Prox(x, gamma / 2), 2 * p, 0 * p })
        {
            foreach (double share in new[] { 1, 1e-2, 1e-4 })
            {
                var move = share * (far - p);
                double atQ = gamma * f.Value(p + move);
                yield return Excess(atP + (x - p).Dot(move), atQ, Math.Abs(atP) + (trial.Size * trial.Size));
            }
        }
    }

    private double DifferenceError(Trial trial)
    {
        NdArray step = 1e-6 * trial.Z, gradient = f.Gradient(trial.X);
        double ahead = f.Value(trial.X + step), behind = f.Value(trial.X - step);

        // The quotient has the rounding errors of the values, and an error of up to Lipschitz × step.
        double unavoidable = (1e-14 * Math.Abs(ahead)) + (f.Lipschitz!.Value * step.Dot(step));
        double change = (ahead - behind) / 2, size = Math.Abs(change) + (gradient.Norm() * step.Norm());
        return Excess(Math.Abs(change - gradient.Dot(step)), unavoidable, size);
    }

    /// <summary>The steepest change of the gradient that a few steps of power iteration find.</summary>
    private double Curvature(Trial trial)
    {
        var (gradient, direction, steepest) = (f.Gradient(trial.X), trial.Z, 0.0);
        for (int n = 0; n < 5 && direction.Norm() > 0; n++)
        {
            double length = 0.01 * trial.X.Norm();
            direction = f.Gradient(trial.X + (length / direction.Norm() * direction)) - gradient;
            steepest = Math.Max(steepest, (direction.Norm() - (1e-14 * gradient.Norm())) / length);
        }

        return steepest;
    }

    /// <summary>Two points X and Z, and their proxes P and Q.</summary>
    private sealed record Trial(double Gamma, NdArray X, NdArray P, NdArray Z, NdArray Q)
    {
        public double Size { get; } = X.Norm() + P.Norm() + Z.Norm() + Q.Norm();
    }
}
