using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>A view with its noise: all that a data term needs.</summary>
internal sealed record Measurement : View
{
    /// <param name="view">The data.</param>
    /// <param name="noise">Its noise.</param>
    /// <param name="light">The brightness that the variance follows, if that is not the data itself.</param>
    public Measurement(View view, NoiseProfile noise, NdArray? light = null)
        : base(view)
    {
        (Noise, Variance) = (noise, noise.RelativeVariance(light ?? view.Brightness ?? view.Data));
        var excess = light is null ? noise.Place?.Excess(view.Brightness ?? view.Data, Variance) : null;
        if (excess is not null && Variance is not null)
        {
            TensorPrimitives.Multiply(excess.AsSpan(), Variance.AsSpan(), excess.AsSpan());
        }

        (Variance, HasNoisyPart) = (excess ?? Variance, excess is not null);
        if (noise.PsfError > 0)
        {
            // A square of half the PSF's frame holds most of its light.
            var contrast = LocalVariance.Of(light ?? view.Brightness ?? view.Data, Math.Max(BlurSize / 4, 1));
            Variance = (Variance ?? NdArray.Filled(Data.Shape, 1))
                + (Math.Pow(noise.PsfError / noise.Total, 2) * contrast);
        }
    }

    /// <summary>Whether some part is noisier than its brightness explains.</summary>
    public bool HasNoisyPart { get; }

    /// <summary>Whether the data has been through the whitening filter, so that it has no lower bound.</summary>
    public bool IsWhitened { get; private init; }

    /// <summary>Whether the variance of each pixel is that of the photons that it counts.</summary>
    public bool FollowsOwnValue => Noise.Law is PhotonLaw && Brightness is null && !HasNoisyPart && !IsWhitened;

    public NoiseProfile Noise { get; init; }

    /// <summary>A part of one channel of every observation. The variance of a colour follows the brightness.</summary>
    public static Measurement[] Cut(Scene scene, int channel, Region region, NoiseProfile[] noise) =>
    [
        .. noise.Select((each, view) => new Measurement(scene.Cut(channel, view, region), each).Whitened()),
    ];

    /// <summary>
    /// The measurement that is restored in place of this one; see <see cref="NoiseProfile.IsWhitened"/>.
    /// </summary>
    public Measurement Whitened() => Noise.IsWhitened
        ? this with { Data = Noise.Whiten(Data), Noise = Noise.Whitened(), IsWhitened = true }
        : this;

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
        Noise = Noise with { Deviation = Noise.Deviation / scale.Unit, Law = Noise.Law?.In(scale) },
    };
}
