using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>What is done to a volume's spectrum.</summary>
internal enum DepthProduct
{
    /// <summary>Nothing: the spectrum itself is the result.</summary>
    None,

    /// <summary>The product with a real multiplier, whose value stands in both parts of a frequency.</summary>
    Real,
    Complex,
    Conjugate,
}

/// <summary>
/// Completes the half spectra of a volume's planes to its 3-D spectrum, multiplies that by the second input, and goes
/// back, unnormalised. All three steps work on one strip through the planes while it is in the cache.
/// </summary>
internal sealed unsafe record DepthFilter(LineTransforms Lines, int Depth, DepthProduct Product) : Routine
{
    private const int Width = 2 * LineTransforms.Batch, StripsPerPart = 64;

    public override double FilteringCost => 6 * Math.Log2(Depth);

    /// <summary>The layout whose columns are those of a strip.</summary>
    public static Layout Strip(int depth) => new(new Shape(depth, Width - 2), IsSpectrum: true);

    public override double Run<TReal>(in Block<TReal> whole, Team team)
    {
        var strips = (Strips<TReal>)(whole.Arguments.State ??=
            new Strips<TReal>(this, whole.Layout.PlaneLength, team.Size));
        for (int first = 0; first < whole.Planes; first += Depth)
        {
            strips.Run(whole.Input(0, first), whole.Input(1), whole.Output(first), team);
        }

        return 0;
    }

    private sealed class Strips<TReal>(DepthFilter filter, int planeLength, int threads) : IParallelWork
        where TReal : unmanaged, INumber<TReal>
    {
        private readonly int depth = filter.Depth, pitch = Strip(filter.Depth).Pitch;
        private readonly NdArray buffers = new(new Shape(threads, Strip(filter.Depth).PlaneLength));
        private TReal* input, multiplier, output;

        public void Run(TReal* x, TReal* m, TReal* y, Team team)
        {
            input = x;
            multiplier = m;
            output = y;
            team.Run(this, ((planeLength - 1) / (Width * StripsPerPart)) + 1, depth * planeLength);
        }

        [MethodImpl(Loop.Hot)]
        public void Run(int part, int thread)
        {
            var strip = (TReal*)((double*)buffers.Address + (thread * buffers.Shape.Columns));
            int end = Math.Min(planeLength, (part + 1) * Width * StripsPerPart);
            for (int first = part * Width * StripsPerPart; first < end; first += Width)
            {
                int count = Math.Min(Width, end - first);
                new Span<TReal>(strip, count < Width ? depth * pitch : 0).Clear();
                Copy(input + first, planeLength, strip, pitch, count);
                filter.Lines.ColumnsInPlace(strip, LineTransforms.Batch, inverse: false);
                if (filter.Product != DepthProduct.None)
                {
                    Multiply<PortableLanes<TReal>>(strip, multiplier + first, count);
                    filter.Lines.ColumnsInPlace(strip, LineTransforms.Batch, inverse: true);
                }

                Copy(strip, pitch, output + first, planeLength, count);
            }
        }

        /// <summary>Planes are whole vectors of 256 bits.</summary>
        [MethodImpl(Loop.Hot)]
        private void Copy(TReal* from, nint fromPitch, TReal* to, nint toPitch, int count)
        {
            for (int plane = 0; plane < depth; plane++, from += fromPitch, to += toPitch)
            {
                for (nint i = 0; i < count; i += Vector256<TReal>.Count)
                {
                    Vector256.Load(from + i).Store(to + i);
                }
            }
        }

        [MethodImpl(Loop.Hot)]
        private void Multiply<T>(TReal* x, TReal* m, int count)
            where T : struct, ILanes<T>, IComplexVector<T, TReal>
        {
            var (product, sign) = (new ComplexProduct(filter.Product == DepthProduct.Complex ? 1 : -1), T.Signs);
            bool isReal = filter.Product == DepthProduct.Real;
            for (int plane = 0; plane < depth; plane++, x += pitch, m += planeLength)
            {
                for (nint i = 0; i < count; i += T.Count)
                {
                    T a = T.Load(x + i), b = T.Load(m + i);
                    (isReal ? a * b : ComplexPointwise<ComplexProduct>.At<T, TReal>(product, a, b, sign)).Store(x + i);
                }
            }
        }
    }
}
