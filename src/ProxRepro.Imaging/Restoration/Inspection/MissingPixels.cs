using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>Finds the pixels of a file that hold no data, as one plane that is 1 at those and 0 elsewhere.</summary>
internal static class MissingPixels
{
    /// <summary>
    /// Those where a mask is bright in any channel, or with <paramref name="invert"/> dark. The soft edge of a brush
    /// stroke counts as missing, and the faint noise of a JPEG does not.
    /// </summary>
    public static NdArray FromMask(NdArray mask, bool invert)
    {
        double threshold = (invert ? 0.9 : 0.1) * Math.Max(TensorPrimitives.MaxNumber<double>(mask.AsSpan()), 0);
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

    /// <summary>Adds the fully transparent ones, whose colour is arbitrary and would bleed outwards.</summary>
    public static NdArray? WithTransparent(NdArray? missing, NdArray? alpha)
    {
        if (alpha is null || !alpha.AsSpan().Contains(0) || !alpha.AsSpan().ContainsAnyExcept(0))
        {
            return missing;
        }

        var union = missing?.Clone() ?? new NdArray(alpha.Shape);
        for (int i = 0; i < union.Length; i++)
        {
            union[i] = alpha[i] == 0 ? 1 : union[i];
        }

        return union;
    }
}
