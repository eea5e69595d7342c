using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>A prior, with its strength and shape.</summary>
/// <param name="Prior">The kind.</param>
/// <param name="Weight">The w in ½‖blur(x) − y‖² + w·prior(x).</param>
/// <param name="Curvature">The second derivatives' share of a second-order prior.</param>
/// <param name="Knee">The gradient below which Huber's prior is quadratic.</param>
internal readonly record struct Regularization(ImagePrior Prior, double Weight, double Curvature, double Knee)
{
    private const int WaveletMoments = 3, WaveletLevels = 4;

    /// <summary>
    /// Whether the weight at each pixel is divided by its relative deviation, since bright parts have the higher
    /// contrast as well as the higher noise.
    /// </summary>
    public bool FollowsNoise { get; init; }

    /// <summary>
    /// For a volume, the depth, height and width of a voxel, relative to its width; null for a plane.
    /// </summary>
    public double[]? Spacing { get; init; }

    /// <summary>What the sides of the unknown must be a multiple of.</summary>
    public static int Multiple(ImagePrior prior) => prior == ImagePrior.Wavelet ? 1 << WaveletLevels : 4;

    /// <summary>The problem with this prior added.</summary>
    /// <param name="problem">The data terms.</param>
    /// <param name="variance">The relative variance at each pixel of the unknown, or null.</param>
    public Problem AddTo(Problem problem, NdArray? variance)
    {
        var strength = FollowsNoise ? variance?.Clone() : null;
        if (strength is not null)
        {
            TensorPrimitives.Pow(strength.AsSpan(), -0.5, strength.AsSpan());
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
