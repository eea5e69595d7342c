using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// An even convex function φ of one variable with φ(0) = 0, which a <see cref="Penalty"/> applies to distances.
/// </summary>
public abstract class Profile
{
    private protected Profile()
    {
    }

    /// <summary>|t|.</summary>
    public static Profile Absolute { get; } = new Profile<AbsoluteCurve>(default);

    /// <summary>t²/2.</summary>
    public static Profile HalfSquare { get; } = new Profile<HalfSquareCurve>(default);

    /// <summary>A Lipschitz constant of φ′; null if φ is not smooth.</summary>
    public abstract double? Lipschitz { get; }

    /// <summary>t²/2 up to |t| = ρ, and ρ|t| − ρ²/2 beyond.</summary>
    public static Profile Huber(double rho) =>
        new Profile<HuberCurve>(new(Require.Positive(rho, "The Huber threshold ρ")));

    /// <summary>ω|t| − ln(1 + ω|t|).</summary>
    public static Profile Log(double omega) => new Profile<LogCurve>(new(Require.Positive(omega, "The slope ω")));

    /// <summary>l1·|t| + l2·t²/2.</summary>
    public static Profile ElasticNet(double l1, double l2) => new Profile<ElasticCurve>(
        new(Require.Nonnegative(l1, "The weight of the ℓ1 part"), Require.Nonnegative(l2, "The weight of the square")));

    /// <summary>φ(max(|t| − ε, 0)): Vapnik's loss for <see cref="Absolute"/>, and smooth if φ is.</summary>
    public abstract Profile Insensitive(double epsilon);

    internal abstract Scalar Value(Scalar t);

    internal abstract Signal Value(Signal t);

    /// <summary>φ′(t)/t.</summary>
    internal abstract Scalar SlopeRatio(Scalar t);

    internal abstract Signal SlopeRatio(Signal t);

    /// <summary>t − prox_{γwφ}(t), for t of either sign.</summary>
    internal abstract Signal Pull(Signal t, Scalar gamma, Signal? weights);

    /// <summary>1 − prox_{γφ}(t)/t, for t ≥ 0.</summary>
    internal abstract Scalar PullRatio(Scalar t, Scalar gamma);

    internal abstract Signal PullRatio(Signal t, Scalar gamma, Signal? weights);

    /// <summary>wφ*(s/w) for s ≥ 0, and how far s lies beyond the domain of that.</summary>
    internal abstract (Signal Values, Signal Excess) Conjugate(Signal s, Signal weights);
}
