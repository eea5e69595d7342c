using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>The inspected observations of one scene, and the channels in which it is restored.</summary>
internal sealed class Scene(Frame[] frames, bool isColor, SrgbCurve? curve)
{
    /// <summary>An orthonormal basis of brightness and two colour differences, so white noise stays white.</summary>
    private static readonly NdArray OpponentBasis = NdArray.FromRows(
        [Math.Sqrt(1.0 / 3), Math.Sqrt(1.0 / 3), Math.Sqrt(1.0 / 3)],
        [Math.Sqrt(0.5), 0, -Math.Sqrt(0.5)],
        [Math.Sqrt(1.0 / 6), -Math.Sqrt(4.0 / 6), Math.Sqrt(1.0 / 6)]);

    public Frame[] Frames => frames;

    public Shape Shape => frames[0].Shape;

    /// <summary>Whether channel 0 is brightness and the others are colour differences.</summary>
    public bool IsColor => isColor;

    /// <summary>The curve by which the values were decoded to linear light, if any.</summary>
    public SrgbCurve? Curve => curve;

    public bool IsNonnegative { get; } = frames.All(frame => TensorPrimitives.Min<double>(frame.Image.AsSpan()) >= 0);

    public int BlurSize => frames.Max(frame => frame.BlurSize);

    /// <summary>The value of channel 0 where every plane is 1.</summary>
    public double Brightness => isColor ? Math.Sqrt(3) : 1;

    /// <summary>Words that say which channel and view a message is about, if there are several.</summary>
    public string Name(int channel, int view = -1) => (Shape.Planes > 1 && !isColor ? $" in channel {channel + 1}" : "")
        + (frames.Length > 1 && view >= 0 ? $" in view {view + 1}" : "");

    /// <summary>Whether a channel is constant in every view, so that it says nothing about noise or blur.</summary>
    public bool IsConstant(int channel) => Mixture(channel)
        .SelectMany(part => frames.Select(frame => frame.Extremes(part.Plane)))
        .All(range => !(range.Least < range.Most));

    public double Mean(int channel, int view) => Mixture(channel)
        .Sum(part => part.Share * TensorPrimitives.Sum<double>(frames[view].Image.Plane(part.Plane)))
            / Shape.PlaneLength;

    /// <summary>A part of one channel of one observation.</summary>
    public View Cut(int channel, int view, Region region)
    {
        if (!isColor)
        {
            return frames[view].Cut(channel, region);
        }

        var data = new NdArray(new Shape(region.Rows, region.Columns));
        foreach (var (plane, share) in Mixture(channel))
        {
            for (int row = 0; row < region.Rows; row++)
            {
                var source = frames[view].Image.Row(plane, region.Top + row).Slice(region.Left, region.Columns);
                TensorPrimitives.MultiplyAdd(source, share, data.Row(0, row), data.Row(0, row));
            }
        }

        // A lower bound on a plane bounds the brightness too, but not the colour differences.
        var mixed = frames[view].ViewOf(data, 0, Shape.Planes, region);
        return channel == 0 ? mixed : mixed with { Saturated = null, Brightness = Cut(0, view, region).Data };
    }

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

    /// <summary>Brings a result back to the input's encoding, and copies in what is blank in every view.</summary>
    public void Finish(NdArray result)
    {
        if (IsNonnegative)
        {
            TensorPrimitives.Max(result.AsSpan(), 0, result.AsSpan());
        }

        curve?.Encode(result);
        for (int plane = 0; plane < Shape.Planes; plane++)
        {
            var states = frames[0].States(plane);
            for (int i = states.IndexOf(PixelState.Blank); (uint)i < states.Length; i++)
            {
                if (states[i] == PixelState.Blank && !IsKnownInAny(plane, i))
                {
                    result.Plane(plane)[i] = frames[0].Source.Image.Plane(plane)[i];
                }
            }
        }
    }

    private bool IsKnownInAny(int plane, int index) => Array.Exists(frames, frame => frame.IsKnown(plane, index));

    private IEnumerable<(int Plane, double Share)> Mixture(int channel) =>
        isColor ? Enumerable.Range(0, 3).Select(plane => (plane, OpponentBasis[channel, plane])) : [(channel, 1)];
}
