namespace ProxRepro.Imaging;

/// <summary>Tells the colours of a photograph from stains or bands, which must not be mixed.</summary>
internal static class ColorDetection
{
    /// <summary>
    /// In a photograph, the gradients of neighbouring channels correlate at least this well, and the noise deviations
    /// differ at most by this factor. Both were set by trial on photographs and simulated stains.
    /// </summary>
    private const double LeastCorrelation = 0.7, MostNoiseRatio = 3.5;

    /// <summary>
    /// The noise of the difference of two colours is under this share of what independent noise gives.
    /// </summary>
    private const double MostUnsharedNoise = 0.45;

    /// <summary>Differences are taken this many pixels apart, so that blurred edges stand above the noise.</summary>
    private const int Lag = 4;

    /// <summary>Only every third pixel is visited, to save time.</summary>
    private const int Stride = 3;

    /// <summary>
    /// The least share of a channel's gradient energy that is put down to the scene, and not to noise.
    /// </summary>
    private const double LeastSceneShare = 0.1;

    public static bool IsColor(Frame frame, RestorationOptions options)
    {
        int planes = frame.Shape.Planes;
        if (options.Channels == ChannelTreatment.Color && planes > 1 && planes != 3)
        {
            throw new ArgumentException(
                $"Colour takes three channels, and the image has {planes}. Leave `Channels` out.");
        }

        // A mixture of Poisson counts would not be Poisson.
        return planes == 3 && options.Channels switch
        {
            ChannelTreatment.Auto => options.NoiseModel != NoiseModel.Poisson && !frame.Source.HasBands
                && IsPhotograph(frame),
            var given => given == ChannelTreatment.Color,
        };
    }

    private static bool IsPhotograph(Frame frame)
    {
        View[][] samples = [.. Enumerable.Range(0, 3)
            .Select(plane => Region.Samples(frame.Shape).Select(region => frame.Cut(plane, region)).ToArray())];
        NoiseEstimate[] noise = [.. samples.Select(plane => NoiseEstimate.Of(plane, NoiseModel.Gaussian))];

        // Demosaicing and JPEG give the colours much the same fine noise, while each stain has its own.
        static double Fine(NoiseEstimate estimate) => estimate.Flattest?[3, 3] ?? estimate.White;
        bool ShareNoise(int a) => MostUnsharedNoise * (Fine(noise[a]) + Fine(noise[1])) > Fine(NoiseEstimate.Of(
            [.. samples[a].Zip(samples[1], (view, green) => view with { Data = view.Data - green.Data })],
            NoiseModel.Gaussian));
        return AreAlike(samples, noise) || (ShareNoise(0) && ShareNoise(2));
    }

    /// <summary>The channels of a photograph have their edges in the same places, and much the same noise.</summary>
    private static bool AreAlike(View[][] samples, NoiseEstimate[] estimates)
    {
        var products = new double[3, 3];
        Span<double> steps = stackalloc double[3];
        for (int n = 0; n < samples[0].Length; n++)
        {
            var shape = samples[0][n].Data.Shape;
            int across = Lag * (shape.Columns + 1);
            for (int i = 0; i + across < shape.Length; i += Stride)
            {
                for (int a = 0; a < 3 && (i % shape.Columns) + Lag < shape.Columns; a++)
                {
                    steps[a] = samples[a][n].Data[i + across] - samples[a][n].Data[i];
                    for (int b = 0; b <= a; b++)
                    {
                        products[a, b] += steps[a] * steps[b];
                    }
                }
            }
        }

        // Noise lowers a correlation, so its share is taken out; green lies between red and blue, and is like both.
        double[] noise = [.. estimates.Select(each => each.Variance)];
        double count = samples[0]
            .Sum(view => Math.Max(view.Data.Shape.Rows - Lag, 0.0) * (view.Data.Shape.Columns - Lag)) / Stride;
        double Own(int a) => Math.Max(products[a, a] - (2 * count * noise[a]), LeastSceneShare * products[a, a]);
        bool Share(int a, int b) => products[a, b] >= LeastCorrelation * Math.Sqrt(Own(a) * Own(b));
        return Share(1, 0) && Share(2, 1)
            && estimates.Max(each => each.White) <= MostNoiseRatio * MostNoiseRatio * estimates.Min(each => each.White);
    }
}
