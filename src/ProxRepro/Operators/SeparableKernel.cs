using System.Numerics.Tensors;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>Recognises a kernel that is a column times a row, as boxes and Gaussians are.</summary>
internal static class SeparableKernel
{
    /// <summary>The convolution as a filter; null unless the kernel is separable and small.</summary>
    public static SeparableFilter? Factor(NdArray kernel)
    {
        var (rows, columns) = (kernel.Shape.Rows, kernel.Shape.Columns);
        int largest = TensorPrimitives.IndexOfMaxMagnitude<double>(kernel.AsSpan());
        var (pivotRow, pivotColumn) = Math.DivRem(largest, columns);
        double pivot = kernel[pivotRow, pivotColumn];
        double[] across = kernel.Row(0, pivotRow).ToArray();
        double[] down = [.. Enumerable.Range(0, rows).Select(i => kernel[i, pivotColumn] / pivot)];
        bool separable = Math.Max(rows, columns) <= LineFilter.MostTaps && Enumerable.Range(0, kernel.Length)
            .All(k => Math.Abs(kernel[k] - (down[k / columns] * across[k % columns])) <= 1e-15 * Math.Abs(pivot));

        // A convolution is the adjoint of the correlation with the same taps.
        return separable ? new SeparableFilter(new(down, -(rows / 2)), new(across, -(columns / 2))).Adjoint() : null;
    }
}
