namespace ProxRepro.Imaging;

/// <summary>
/// Dual step sizes for the terms of a restoration, in units of the noise. Auto finds good steps by itself, but keeps
/// earlier iterates to do so, for which a volume has no room.
/// </summary>
/// <param name="Contrast">The height of the brightest value above the mean, in deviations of the noise.</param>
/// <param name="Psf">The blur.</param>
internal sealed record FixedSteps(double Contrast, NdArray Psf)
{
    /// <summary>The noise must be within this factor of the values, for their squares to fit in floats.</summary>
    public const double FloatRange = 1e10;

    /// <summary>The factors of the formulas below, tuned for few iterations on simulated stacks.</summary>
    private const double DataStep = 0.03, PriorStep = 4, BoundStep = 0.6;

    /// <summary>Single precision resolves no smaller optimality residual.</summary>
    private const double LeastTolerance = 1e-4;

    /// <summary>Refuses a tolerance that single precision cannot meet.</summary>
    public static void RequireFit(RestorationOptions options)
    {
        if (options.Tolerance < LeastTolerance)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"A volume is solved in single precision. Give a `Tolerance` of {LeastTolerance:0.####} or more."));
        }
    }

    /// <summary>
    /// The steps of the data term, of each term of the prior, and of the lower bound if there is one.
    /// </summary>
    public double[] For(Problem problem, double weight, bool isBounded)
    {
        // Undoing a blur h can raise the contrast by 1/‖h‖.
        double restoredContrast = Math.Max(Contrast, 1) / Psf.Norm();
        return
        [
            DataStep,
            .. Enumerable.Repeat(PriorStep * weight / Math.Sqrt(restoredContrast), problem.Terms.Count - 1),
            .. isBounded ? new[] { BoundStep * Psf.Dot(Psf) } : [],
        ];
    }
}
