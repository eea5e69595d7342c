using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>Unnormalised transforms of as many complex lines as lie side by side in a vector.</summary>
internal abstract unsafe class VectorFft<T, TReal>
    where T : struct, ILanes<T>, IComplexVector<T, TReal>
    where TReal : unmanaged, INumber<TReal>
{
    /// <summary>The elements of workspace that a run needs: at least two vectors more than a line has.</summary>
    public abstract int WorkLength { get; }

    public static VectorFft<T, TReal> Of(int length) => MixedRadixFft<T, TReal>.Radices(length) is { } radices
        ? new MixedRadixFft<T, TReal>(length, radices)
        : new BluesteinFft<T, TReal>(length);

    /// <summary>
    /// Transforms the vectors at x + k·pitch into those at y + k·pitch. The input may be the output or the workspace.
    /// </summary>
    public abstract void Run(TReal* x, TReal* y, nint pitch, TReal* work, bool inverse);

    /// <summary>x·(c ± is) for the table entry (c, s), with the sign of the rotation.</summary>
    [MethodImpl(Loop.Inline)]
    public static T Turn(T x, TReal* factor, T rotation) =>
        T.MultiplyAdd(T.Swap(x) ^ rotation, T.Broadcast(factor[1]), x * T.Broadcast(factor[0]));

    /// <summary>The zeros that make Swap(x) ^ zeros equal to ix for the inverse, and otherwise to −ix.</summary>
    [MethodImpl(Loop.Inline)]
    protected static T Rotation(bool inverse) => T.Signs * (inverse ? 0 : -0.0);

    /// <summary>The pairs (cos πa, sin πa).</summary>
    protected static TReal[] Table(int count, Func<int, double> halfTurns)
    {
        var table = new TReal[2 * count];
        for (int k = 0; k < count; k++)
        {
            var (sine, cosine) = double.SinCosPi(halfTurns(k));
            (table[2 * k], table[(2 * k) + 1]) = (Real.From<TReal>(cosine), Real.From<TReal>(sine));
        }

        return table;
    }
}
