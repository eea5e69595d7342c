using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>Conversions between doubles and an element type, which is float or double.</summary>
internal static class Real
{
    /// <summary>A smaller constant, such as one that guards a division, must not turn into zero.</summary>
    private const double SmallestSingle = 1e-30;

    [MethodImpl(Loop.Inline)]
    public static TReal From<TReal>(double value) =>
        typeof(TReal) == typeof(float) ? (TReal)(object)ToSingle(value) : (TReal)(object)value;

    [MethodImpl(Loop.Inline)]
    public static double ToDouble<TReal>(TReal value) =>
        typeof(TReal) == typeof(float) ? (float)(object)value! : (double)(object)value!;

    [MethodImpl(Loop.Inline)]
    public static float ToSingle(double value) => (float)(value is > 0 and < SmallestSingle ? SmallestSingle : value);
}
