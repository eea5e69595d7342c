using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>Checked observations of one scene, and the channels in which it is restored.</summary>
internal sealed class Scene
{
    /// <summary>An orthonormal basis of brightness and two colour differences, so white noise stays white.</summary>
    private static readonly NdArray OpponentBasis = NdArray.FromRows(
        [Math.Sqrt(1.0 / 3), Math.Sqrt(1.0 / 3), Math.Sqrt(1.0 / 3)],
        [Math.Sqrt(0.5), 0, -Math.Sqrt(0.5)],
        [Math.Sqrt(1.0 / 6), -Math.Sqrt(4.0 / 6), Math.Sqrt(1.0 / 6)]);

    private readonly (NdArray Image, NdArray? Known, NdArray Psf)[] observations;
    private readonly bool isPoisson;

    public Scene(IReadOnlyList<Observation> observations, NoiseModel noiseModel)
    {
        if (observations.Count == 0)
        {
            throw new ArgumentException("There is nothing to restore. Give at least one observation.");
        }

        Shape = observations[0].Image.Shape;
        isPoisson = noiseModel == NoiseModel.Poisson;
        this.observations = [.. observations.Select(each => (
            each.Image, Known(each, Shape, noiseModel), PointSpread.Normalize(each.Psf ?? NdArray.Vector(1))))];
        IsNonnegative = this.observations.All(each => Enumerable.Range(0, Shape.Length)
            .All(i => !(each.Image[i] < 0) || each.Known?[i % Shape.PlaneLength] == 0));
    }

    public Shape Shape { get; }

    public bool IsNonnegative { get; }

    /// <summary>Whether channel 0 is brightness and the others colour. Mixed counts would not be Poisson.</summary>
    public bool IsOpponent => Shape.Planes == 3 && !isPoisson;

    /// <summary>Checks an observation, and returns 1 at its known pixels, or null if all are known.</summary>
    public static NdArray? Known(Observation observation, Shape shape, NoiseModel noiseModel)
    {
        var (image, missing) = (observation.Image, observation.Missing);
        var plane = new Shape(shape.Rows, shape.Columns);
        if (image.Shape != shape)
        {
            throw new ArgumentException($"The view is {image.Shape}, but the first is {shape}. Align and crop them.");
        }

        RequireMaskFit(missing, shape, "The mask");
        for (int i = 0; i < image.Length; i++)
        {
            string? fault = image[i] switch
            {
                double.NaN => "is NaN. Mark it in a mask",
                double.PositiveInfinity or double.NegativeInfinity => "is infinite. Mark it in a mask",
                < 0 when noiseModel == NoiseModel.Poisson => "is negative, so it is no count. Use Gaussian noise",
                _ => null,
            };
            if (fault is not null && (missing is null || missing[i % plane.Length] == 0))
            {
                throw new ArgumentException($"The {ImageFile.Position(shape, i)} {fault}.");
            }
        }

        if (missing is null || !missing.AsSpan().ContainsAnyExcept(0))
        {
            return null;
        }

        return missing.AsSpan().Contains(0)
            ? new NdArray(plane, Array.ConvertAll(missing.ToArray(), mark => mark == 0 ? 1.0 : 0))
            : throw new ArgumentException("The mask marks every pixel as missing. Make the known pixels black.");
    }

    public static void RequireMaskFit(NdArray? mask, Shape image, string name)
    {
        if (mask?.Shape is { } size && (size.Planes, size.Rows, size.Columns) != (1, image.Rows, image.Columns))
        {
            throw new ArgumentException(
                $"{name} is {size}, but the image is {image.Rows}×{image.Columns}. Give them the same size.");
        }
    }

    /// <summary>One channel of every observation. The noise is left at zero.</summary>
    public View[] Channel(int channel) => [.. observations.Select(each =>
    {
        var data = new NdArray(new Shape(Shape.Rows, Shape.Columns));
        foreach (var (plane, share) in Mixture(channel))
        {
            TensorPrimitives.MultiplyAdd(each.Image.Plane(plane), share, data.AsSpan(), data.AsSpan());
        }

        if (each.Known is not null)
        {
            HoleFill.Apply(data, each.Known);
        }

        double? level = isPoisson && data.Sum() is > 0 and var sum ? sum / data.Length : null;
        return new View(data, each.Known, each.Psf, Noise: 0, level);
    })];

    /// <summary>Adds a restored part of a channel to the result.</summary>
    public void Add(NdArray result, int channel, Region place, NdArray part)
    {
        foreach (var (plane, share) in Mixture(channel))
        {
            for (int row = 0; row < place.Rows; row++)
            {
                var target = result.Row(plane, place.Top + row).Slice(place.Left, place.Columns);
                TensorPrimitives.MultiplyAdd(part.Row(0, row), share, target, target);
            }
        }
    }

    private IEnumerable<(int Plane, double Share)> Mixture(int channel) =>
        IsOpponent ? Enumerable.Range(0, 3).Select(plane => (plane, OpponentBasis[channel, plane])) : [(channel, 1)];
}
