using System.Numerics.Tensors;
using ProxRepro.Imaging;
using static System.FormattableString;

namespace ProxRepro.Cmdlets;

/// <summary>The meaning of -BitDepth, and the warning for values that a depth does not suit.</summary>
internal static class BitDepths
{
    public static SampleFormat? ToFormat(int? bits) => bits is { } size
        ? new SampleFormat(size > 16 ? SampleKind.FloatingPoint : SampleKind.UnsignedInteger, size)
        : null;

    /// <summary>Null unless rounding and clamping would ruin the image, rather than trim an overshoot.</summary>
    public static string? Warning(string path, StoredImage page)
    {
        const double Overshoot = 0.25;
        var values = page.Pixels.AsSpan();
        double least = TensorPrimitives.MinNumber<double>(values), most = TensorPrimitives.MaxNumber<double>(values);
        double bottom = page.Format.Minimum, top = page.Format.Maximum;
        bool isClamped = least < bottom - (Overshoot * top) || most > (1 + Overshoot) * top;
        bool isFlattened = most - least < 2 && page.Pixels.ToArray().Any(value => !double.IsInteger(value));
        return page.Format.IsInteger && (isClamped || isFlattened)
            ? Invariant($"'{path}' holds whole numbers from {bottom} to {top}, but the values run from {least:G4} ")
                + Invariant($"to {most:G4}, and are rounded and clamped. Scale them, or use -BitDepth, .tif or .npy.")
            : null;
    }
}
