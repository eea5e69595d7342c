using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>y(k) = Σ_t Taps[t]·x(k + First + t) along the rows or down the columns, with periodic indices.</summary>
internal sealed unsafe record LineFilter(double[] Taps, int First, bool Down) : Kernel
{
    public const int MostTaps = 64;

    public override bool ReadsNeighbours => true;

    public override double FilteringCost => 6 + Taps.Length;

    public LineFilter Adjoint() => new([.. Taps.Reverse()], -(First + Taps.Length - 1), Down);

    [SkipLocalsInit]
    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> block)
    {
        var (size, width) = (block.Layout.PlaneLength, block.Layout.Shape.Columns);
        TReal** sources = stackalloc TReal*[MostTaps];
        Span<TReal> taps = stackalloc TReal[Taps.Length];
        TensorPrimitives.ConvertTruncating<double, TReal>(Taps, taps);
        for (int plane = 0; plane < block.Planes; plane++)
        {
            // The plane is filtered as one periodic sequence, in pieces within which no tap wraps round.
            TReal* image = block.Input(0, plane) - block.Start, output = block.Output(plane);
            for (int done = 0, count; done < block.Length; done += count)
            {
                count = block.Length - done;
                for (int t = 0; t < Taps.Length; t++)
                {
                    int from = Wrap(block.Start + done + ((First + t) * (Down ? width : 1)), size);
                    sources[t] = image + from;
                    count = Math.Min(count, size - from);
                }

                WeightedSum.Compute(sources, taps, output + done, 0, count);
            }

            if (!Down)
            {
                MendRowEnds<TReal>(taps, image, output - block.Start, block.Start, block.Start + block.Length, width);
            }
        }

        return 0;
    }

    [MethodImpl(Loop.Inline)]
    private static int Wrap(int index, int period) =>
        (uint)index < period ? index
        : (uint)(index + period) < period ? index + period
        : (uint)(index - period) < period ? index - period
        : ((index % period) + period) % period;

    /// <summary>
    /// Redoes the pixels whose taps reached into a neighbouring row instead of wrapping round their own.
    /// </summary>
    [MethodImpl(Loop.Hot)]
    private void MendRowEnds<TReal>(Span<TReal> taps, TReal* image, TReal* output, int start, int end, int width)
        where TReal : unmanaged, INumber<TReal>
    {
        int firstInner = -First, afterInner = Math.Max(firstInner, width - (First + taps.Length - 1));
        for (int row = start - (start % width); row < end; row += width)
        {
            for (int j = Math.Max(0, start - row), last = Math.Min(width, end - row); j < last; j++)
            {
                if (j >= firstInner && j < afterInner)
                {
                    j = afterInner - 1;
                    continue;
                }

                var sum = TReal.Zero;
                for (int t = 0, k = Wrap(j + First, width); t < taps.Length; t++, k = k + 1 == width ? 0 : k + 1)
                {
                    sum += taps[t] * image[row + k];
                }

                output[row + j] = sum;
            }
        }
    }
}
