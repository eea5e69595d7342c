namespace ProxRepro.Imaging;

/// <summary>A view with its noise: all that a data term needs.</summary>
internal sealed record Measurement : View
{
    /// <param name="view">The data.</param>
    /// <param name="noise">Its noise.</param>
    /// <param name="light">The brightness that the variance follows, if that is not the data itself.</param>
    public Measurement(View view, NoiseProfile noise, NdArray? light = null)
        : base(view) => (Noise, Variance) = (noise, noise.RelativeVariance(light ?? view.Data));

    public NoiseProfile Noise { get; init; }

    /// <summary>A part of one channel of every observation. The variance of a colour follows the brightness.</summary>
    public static Measurement[] Cut(Scene scene, int channel, Region region, NoiseProfile[] noise) =>
    [
        .. noise.Select((each, view) => new Measurement(
            scene.Cut(channel, view, region),
            each,
            scene.IsColor && channel > 0 && each.Law is not null ? scene.Cut(0, view, region).Data : null)),
    ];

    /// <summary>The data less a prediction of it, in deviations of the noise; 0 where nothing was measured.</summary>
    public NdArray Residual(NdArray fit)
    {
        var residual = Data - fit;
        var values = residual.AsSpan();
        double deviation = Noise.Total;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = IsMeasured(i) ? values[i] / (deviation * Math.Sqrt(RelativeVariance(i))) : 0;
        }

        return residual;
    }

    /// <summary>One plane of a block of a volume.</summary>
    public Measurement Plane(int plane)
    {
        NdArray? Part(NdArray? array) => array is null ? null : Region.Of(array.Shape).Cut(array, plane: plane);
        return Data.Shape.Planes == 1 ? this : this with
        {
            Data = Part(Data)!,
            Known = Part(Known),
            Saturated = Part(Saturated),
            Variance = Part(Variance),
        };
    }

    /// <summary>The same measurement in other units.</summary>
    public Measurement In(ValueScale scale) => this with
    {
        Data = scale.ToSolver(Data.Clone()),
        Noise = Noise with
        {
            Deviation = Noise.Deviation / scale.Unit,
            Law = Noise.Law is { } law
                ? law with { Level = scale.ToSolver(law.Level), Offset = scale.ToSolver(law.Offset) }
                : null,
        },
    };
}
