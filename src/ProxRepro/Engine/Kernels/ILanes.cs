namespace ProxRepro.Engine.Kernels;

/// <summary>
/// One or more doubles that are worked on together, so that a formula is written once for every width.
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

/// <summary>Lanes that are in a register, and can go to and from memory.</summary>
internal unsafe interface IVector<T>
    where T : struct, IVector<T>
{
    static abstract int Count { get; }

    static abstract T Load(double* source);

    void Store(double* destination);

    double Sum();
}
