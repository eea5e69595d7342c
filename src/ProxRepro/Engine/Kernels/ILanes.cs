namespace ProxRepro.Engine.Kernels;

/// <summary>
/// One or more numbers that are worked on together, so that a formula is written once for every width.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>The larger value. Pass the data second: that is where a NaN is kept.</summary>
    static abstract T Max(T bound, T x);

    /// <summary>The smaller value. Pass the data second: that is where a NaN is kept.</summary>
    static abstract T Min(T bound, T x);

    static abstract T Abs(T x);

    static abstract T Sqrt(T x);

    static abstract T Log(T x);

    /// <summary>a &lt; b ? then : otherwise.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);
}

/// <summary>Lanes of floats or doubles that are in a register, and can go to and from memory.</summary>
internal unsafe interface IVector<T, TReal> : ILanes<T>
    where T : struct, IVector<T, TReal>
    where TReal : unmanaged
{
    static abstract int Count { get; }

    static abstract T Load(TReal* source);

    static abstract T Broadcast(TReal value);

    void Store(TReal* destination);

    double Sum();
}

/// <summary>A vector of complex numbers, each held as (real, imaginary) in neighbouring lanes.</summary>
internal interface IComplexVector<T, TReal> : IVector<T, TReal>
    where T : struct, IComplexVector<T, TReal>
    where TReal : unmanaged
{
    /// <summary>(−1, 1) for each number.</summary>
    static abstract T Signs { get; }

    /// <summary>Flips the sign in the lanes where <paramref name="zeros"/> is −0.</summary>
    static abstract T operator ^(T x, T zeros);

    /// <summary>Swaps the two parts of each number.</summary>
    static abstract T Swap(T x);

    /// <summary>Reverses the order of the numbers.</summary>
    static abstract T Reverse(T x);
}
