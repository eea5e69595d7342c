using static ProxRepro.Imaging.Tests.Fixture;

namespace ProxRepro.Imaging.Tests;

/// <summary>Small scenes, and the flaws that real data adds to them.</summary>
internal static class Scenes
{
    public static NdArray Photograph { get; } = ImageFile.Read(
        Path.Combine(AppContext.BaseDirectory, "camera-128.png"));

    public static Shape Size => Photograph.Shape;

    public static NdArray Spot { get; } = PointSpread.Gaussian(1.5);

    public static NdArray Streak { get; } = PointSpread.Box(1, 9);

    /// <summary>Skips the search, which most flaws have nothing to do with.</summary>
    public static RestorationOptions Fixed { get; } = new() { Weight = 0.1, Curvature = 0.3, Threads = 1 };

    /// <summary>Points on a sky of 200, every 20 pixels, whose fluxes rise from 3000 to the brightest.</summary>
    public static NdArray Stars(double brightest) => Tabulate(Size, (_, row, column) => 200
        + (row % 20 == 14 && column % 20 == 14
            ? 3000 * Math.Pow(brightest / 3000, ((row / 20 * 6) + (column / 20)) / 35.0) : 0));

    public static NdArray Map(NdArray array, Func<double, double> map) =>
        new(array.Shape, [.. array.ToArray().Select(map)]);

    public static NdArray Blur(NdArray scene, NdArray psf)
    {
        var padded = new Region(-16, -16, scene.Shape.Rows + 32, scene.Shape.Columns + 32).Cut(scene, extend: true);
        return new Region(16, 16, scene.Shape.Rows, scene.Shape.Columns)
            .Cut(new Convolution(psf, padded.Shape).Apply(padded));
    }

    public static NdArray Noisy(NdArray image, double deviation, int seed = 1) =>
        GaussianNoise.Add(image, deviation, new SeededRandom(seed));

    /// <summary>Gaussian noise whose variance is the gain times the value.</summary>
    public static NdArray Counted(NdArray light, double gain = 1)
    {
        var noise = new SeededRandom(3).Normal(light.Shape);
        return new(
            light.Shape, [.. light.ToArray().Select((value, i) => value + (Math.Sqrt(gain * value) * noise[i]))]);
    }

    /// <summary>White noise after a Gaussian blur, with a deviation of 1.</summary>
    public static NdArray Grain(Shape shape, double width, int seed = 1)
    {
        var kernel = PointSpread.Gaussian(width);
        return new Convolution(kernel * (1 / kernel.Norm()), shape).Apply(new SeededRandom(seed).Normal(shape));
    }

    public static Observation Blurred(NdArray psf) => new(Noisy(Blur(Photograph, psf), 2)) { Psf = psf };

    public static (Scene Scene, List<Finding> Findings) Inspect(Observation view, RestorationOptions? options = null)
    {
        var findings = new List<Finding>();
        return (SceneInspection.Inspect([view], options ?? new(), null, findings, default), findings);
    }

    public static NoiseProfile NoiseOf(Observation view, RestorationOptions? options = null) =>
        ChannelNoise.Of(Inspect(view, options).Scene, 0, 0, options ?? new(), []).Noise;

    public static double Psnr(NdArray image, NdArray? truth = null) =>
        ImageMetrics.Psnr(truth ?? Photograph, image, 255);
}
