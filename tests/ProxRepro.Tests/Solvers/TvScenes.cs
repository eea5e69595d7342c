namespace ProxRepro.Tests;

/// <summary>Seeded images, and the usual problems of total variation on them.</summary>
internal static class TvScenes
{
    public static readonly string[] Kinds = ["denoising", "deblurring", "Poisson", "inpainting"];

    /// <summary>Rectangles on a wave, between about 20 and 250.</summary>
    public static NdArray Blocks(int size, int seed)
    {
        var (image, random) = (new NdArray(new Shape(size, size)), new Random(seed));
        for (int k = 0; k < image.Length; k++)
        {
            image[k] = 60 + (40 * Math.Sin((0.2 * (k / size)) + (0.13 * (k % size))));
        }

        for (int block = 0; block < 5; block++)
        {
            var (top, left, rise) = (random.Next(size * 2 / 3), random.Next(size * 2 / 3), random.Next(20, 50));
            for (int k = 0; k < size / 3 * (size / 3); k++)
            {
                image[top + (k / (size / 3)), left + (k % (size / 3))] += rise;
            }
        }

        return image;
    }

    public static NdArray Noisy(NdArray image, double deviation) =>
        image + (deviation * Math.Sqrt(3) * Arrays.Random(image.Shape, 7));

    public static Problem Denoising(NdArray y, double weight) =>
        new Problem(y.Shape).Add(new SquaredError(y, 0.5)).Add(Penalty.MixedNorm(weight), new ImageGradient(y.Shape));

    public static Problem Of(string kind, NdArray x)
    {
        var (shape, d) = (x.Shape, new ImageGradient(x.Shape));
        var blur = new Convolution(NdArray.Filled(new Shape(3, 3), 1 / 9.0), shape);
        var mask = Diagonal.Mask(new(shape, [.. Arrays.Random(shape, 3, 0, 2).ToArray().Select(Math.Floor)]));
        return kind switch
        {
            "denoising" => Denoising(Noisy(x, 20), 15),
            "deblurring" => new Problem(shape, new Box(0, 255))
                .Add(new SquaredError(Noisy(blur.Apply(x), 2), 0.5), blur).Add(Penalty.MixedNorm(0.3), d),
            "Poisson" => new Problem(shape, Box.Nonnegative)
                .Add(new KullbackLeibler(Noisy(blur.Apply(x), 8)), blur).Add(Penalty.MixedNorm(0.05), d),
            _ => new Problem(shape).Add(new Indicator(new Singleton(mask.Apply(Noisy(x, 3)))), mask)
                .Add(Penalty.MixedNorm(), d),
        };
    }

    public static double Decibels(ReadOnlySpan<double> x, NdArray limit) =>
        20 * Math.Log10((new NdArray(limit.Shape, x) - limit).Norm() / limit.Norm());
}
