using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>Finds the pixels of a file that hold no data, as one plane that is nonzero at those alone.</summary>
internal static class MissingPixels
{
    /// <summary>
    /// A mask marks a pixel from this share of its full range on. So the soft edge of a brush stroke counts as
    /// missing, and the faint noise of a JPEG does not.
    /// </summary>
    private const double LeastMark = 0.1;

    /// <summary>Those where a mask is bright in any channel, or with <paramref name="invert"/> dark.</summary>
    public static NdArray FromMask(NdArray mask, bool invert)
    {
        double white = Math.Max(TensorPrimitives.MaxNumber<double>(mask.AsSpan()), 0);
        double threshold = (invert ? 1 - LeastMark : LeastMark) * white;
        var missing = NdArray.Filled(new Shape(mask.Shape.Rows, mask.Shape.Columns), invert ? 1 : 0);
        for (int i = 0; i < mask.Length; i++)
        {
            if (mask[i] > threshold)
            {
                missing[i % missing.Length] = invert ? 0 : 1;
            }
        }

        return missing;
    }

    public static void RequireFit(NdArray? mask, Shape image, string name)
    {
        if (mask?.Shape is { } size && (size.Planes, size.Rows, size.Columns) != (1, image.Rows, image.Columns))
        {
            throw new ArgumentException(
                $"{name} is {size}, but the image is {image.Rows}×{image.Columns}. Give them the same size.");
        }
    }

    /// <summary>
    /// The fully transparent ones, whose colour is arbitrary and would bleed outwards; null if none or all are.
    /// </summary>
    public static NdArray? Transparent(NdArray? alpha) =>
        alpha is not null && alpha.AsSpan().Contains(0) && alpha.AsSpan().ContainsAnyExcept(0)
            ? NdArray.FromFunction(alpha.Shape, (_, row, column) => alpha[row, column] == 0 ? 1 : 0)
            : null;

    public static NdArray? Union(NdArray? first, NdArray? second) =>
        first is null || second is null ? first ?? second : first + second;
}
