using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>A prior, with its strength and shape.</summary>
/// <param name="Prior">The kind.</param>
/// <param name="Weight">The w in ½‖blur(x) − y‖² + w·prior(x).</param>
/// <param name="Curvature">The second derivatives' share of a second-order prior.</param>
/// <param name="Knee">The gradient below which Huber's prior is quadratic.</param>
internal readonly record struct Regularization(ImagePrior Prior, double Weight, double Curvature, double Knee)
{
    /// <summary>The curvature at which first and second derivatives count alike.</summary>
    public const double EvenBlend = 0.5;

    /// <summary>Daubechies' db3 on four levels, a usual choice in the literature on wavelet deblurring.</summary>
    private const int WaveletMoments = 3, WaveletLevels = 4;

    /// <summary>
    /// The powers of the relative variance that divide the weight. Contrast in a photograph grows about as the noise's
    /// deviation does, and that of a stain grows faster. The second was set by trial on simulated stacks.
    /// </summary>
    private const double ImagePower = 0.5, VolumePower = 0.75;

    /// <summary>
    /// Whether the weight falls where the noise is high, since bright parts have the higher contrast as well as the
    /// higher noise.
    /// </summary>
    public bool FollowsNoise { get; init; }

    /// <summary>
    /// For a volume, the depth, height and width of a voxel, relative to its width; null for a plane.
    /// </summary>
    public double[]? Spacing { get; init; }

    /// <summary>What the sides of the unknown must be a multiple of.</summary>
    public static int SideMultiple(ImagePrior prior) =>
        prior == ImagePrior.Wavelet ? 1 << WaveletLevels : PaddedGrid.UsualMultiple;

    /// <summary>
    /// Another blend that smooths about as much. Second derivatives are about twice the first, so the weight halves
    /// from a curvature of 0 to 1.
    /// </summary>
    public Regularization WithCurvature(double curvature) =>
        this with { Curvature = curvature, Weight = Weight * Math.Pow(2, Curvature - curvature) };

    /// <summary>
    /// The problem with this prior added: total variation (Rudin, Osher and Fatemi, 1992), its blend with the norm of
    /// the Hessian (Papafitsoros and Schönlieb, 2014), its Huber form, or the ℓ1 norm of wavelet details.
    /// </summary>
    /// <param name="problem">The data terms.</param>
    /// <param name="variance">The relative variance at each pixel of the unknown, or null. It is overwritten.</param>
    public Problem AddTo(Problem problem, NdArray? variance)
    {
        var strength = FollowsNoise ? variance : null;
        if (strength is not null)
        {
            TensorPrimitives.Pow(strength.AsSpan(), Spacing is null ? -ImagePower : -VolumePower, strength.AsSpan());
            strength.Freeze();
        }

        var shape = problem.Shape;
        var gradient = Spacing is null ? new ImageGradient(shape) : ImageGradient.OfVolume(shape, Spacing);
        var hessian = Spacing is null ? new ImageHessian(shape) : ImageHessian.OfVolume(shape, Spacing);
        switch (Prior)
        {
            case ImagePrior.Wavelet:
                var wavelets = new WaveletTransform(shape, WaveletMoments, WaveletLevels);
                return problem.Add(Penalty.L1(Weight, wavelets.DetailMask()), wavelets);
            case ImagePrior.HuberTV:
                return problem.Add(Penalty.HuberMixedNorm(Knee, Weight / Knee, strength), gradient);
        }

        if (Curvature < 1)
        {
            problem = problem.Add(Penalty.MixedNorm(Weight * (1 - Curvature), strength), gradient);
        }

        return Curvature > 0
            ? problem.Add(Penalty.MixedNorm(Weight * Curvature, strength), hessian)
            : problem;
    }
}
