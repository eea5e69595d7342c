using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>The largest of 0 and c·x over all elements, for the scalar c; NaN if any is.</summary>
internal sealed unsafe record Maximum : FusibleKernel
{
    public static Maximum Instance { get; } = new();

    public override bool IgnoresPlanes => true;

    public override double Join(double total, double share) => Math.Max(total, share);

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> block)
    {
        double largest = 0, c = block.Scalars[0];
        for (int plane = 0; plane < block.Planes; plane++)
        {
            var x = new ReadOnlySpan<TReal>(block.Input(0, plane), block.Length);
            largest = Math.Max(largest, c * Real.ToDouble(c < 0 ? TensorPrimitives.Min(x) : TensorPrimitives.Max(x)));
        }

        return largest;
    }

    public override void Trace(IPosition at)
    {
        for (int plane = 0; plane < at.Layout.Planes; plane++)
        {
            at.KeepLargest(at.Input(0, plane) * at.Scalar(0));
        }
    }
}
