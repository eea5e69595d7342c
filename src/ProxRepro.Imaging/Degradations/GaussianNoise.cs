using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>Adds white Gaussian noise. A mask multiplies the noise, so its zeros leave pixels as they are.</summary>
public static class GaussianNoise
{
    /// <summary>Returns clean + w, with w scaled so that 20 log₁₀(‖clean‖ / ‖w‖) is exactly the ratio.</summary>
    public static NdArray AddAtRatio(NdArray clean, double decibels, SeededRandom random, NdArray? mask = null)
    {
        var noise = Draw(clean.Shape, random, mask);
        double deviation = clean.Norm() / noise.Norm() * Math.Pow(10, -decibels / 20);
        return deviation > 0 && double.IsFinite(deviation)
            ? clean + (deviation * noise)
            : throw new ArgumentException(
                "A signal-to-noise ratio needs a finite number of decibels, and an image and a mask that are finite " +
                "and not all zero. Otherwise give the noise's deviation.");
    }

    /// <summary>Returns clean + w, with w of the given standard deviation.</summary>
    public static NdArray Add(NdArray clean, double deviation, SeededRandom random, NdArray? mask = null) =>
        deviation >= 0 && double.IsFinite(deviation)
            ? clean + (deviation * Draw(clean.Shape, random, mask))
            : throw new ArgumentException("The deviation of the noise must be a finite number, 0 or more.");

    private static NdArray Draw(Shape shape, SeededRandom random, NdArray? mask)
    {
        if (mask is not null && mask.Shape != shape)
        {
            throw new ArgumentException($"The mask is {mask.Shape} and the image {shape}. Give them the same shape.");
        }

        var noise = random.Normal(shape);
        if (mask is not null)
        {
            TensorPrimitives.Multiply(noise.AsSpan(), mask.AsSpan(), noise.AsSpan());
        }

        return noise;
    }
}
