using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>x·y.</summary>
internal readonly record struct Product : IFormula
{
    [MethodImpl(Loop.Inline)]
    public T At<T>(T x, T y, T s)
        where T : struct, ILanes<T> => x * y;
}

/// <summary>1/x.</summary>
internal readonly record struct Reciprocal : IFormula
{
    [MethodImpl(Loop.Inline)]
    public T At<T>(T x, T y, T s)
        where T : struct, ILanes<T> => (T)1 / x;
}

/// <summary>|x|.</summary>
internal readonly record struct Magnitude : IFormula
{
    [MethodImpl(Loop.Inline)]
    public T At<T>(T x, T y, T s)
        where T : struct, ILanes<T> => T.Abs(x);
}

/// <summary>The point of [Lower, Upper] nearest to x.</summary>
internal readonly record struct Clamp(double Lower, double Upper) : IFormula
{
    [MethodImpl(Loop.Inline)]
    public T At<T>(T x, T y, T s)
        where T : struct, ILanes<T> => T.Min(Upper, T.Max(Lower, x));
}
