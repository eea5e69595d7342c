using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>Four vectors side by side, whose sums do not wait for each other.</summary>
internal unsafe struct Four<T, TReal>
    where T : struct, ILanes<T>, IVector<T, TReal>
    where TReal : unmanaged
{
    private T a, b, c, d;

    [MethodImpl(Loop.Inline)]
    public static Four<T, TReal> Load(TReal* x) => new()
    {
        a = T.Load(x),
        b = T.Load(x + T.Count),
        c = T.Load(x + (2 * T.Count)),
        d = T.Load(x + (3 * T.Count)),
    };

    [MethodImpl(Loop.Inline)]
    public void Add(TReal* x)
    {
        a += T.Load(x);
        b += T.Load(x + T.Count);
        c += T.Load(x + (2 * T.Count));
        d += T.Load(x + (3 * T.Count));
    }

    [MethodImpl(Loop.Inline)]
    public void MultiplyAdd(Four<T, TReal> x, TReal* w)
    {
        a = T.MultiplyAdd(x.a, T.Load(w), a);
        b = T.MultiplyAdd(x.b, T.Load(w + T.Count), b);
        c = T.MultiplyAdd(x.c, T.Load(w + (2 * T.Count)), c);
        d = T.MultiplyAdd(x.d, T.Load(w + (3 * T.Count)), d);
    }

    [MethodImpl(Loop.Inline)]
    public void MultiplyAdd(T weight, TReal* x)
    {
        a = T.MultiplyAdd(weight, T.Load(x), a);
        b = T.MultiplyAdd(weight, T.Load(x + T.Count), b);
        c = T.MultiplyAdd(weight, T.Load(x + (2 * T.Count)), c);
        d = T.MultiplyAdd(weight, T.Load(x + (3 * T.Count)), d);
    }

    [MethodImpl(Loop.Inline)]
    public readonly void Store(TReal* y)
    {
        a.Store(y);
        b.Store(y + T.Count);
        c.Store(y + (2 * T.Count));
        d.Store(y + (3 * T.Count));
    }

    [MethodImpl(Loop.Inline)]
    public readonly void Deconstruct(out T first, out T second, out T third, out T fourth) =>
        (first, second, third, fourth) = (a, b, c, d);
}
