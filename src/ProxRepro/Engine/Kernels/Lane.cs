namespace ProxRepro.Engine.Kernels;

/// <summary>One double: for scalars, for the ends of loops, and for processors without vector instructions.</summary>
internal readonly unsafe record struct Lane(double Value) : ILanes<Lane>, IVector<Lane>
{
    public static int Count => 1;

    public static implicit operator Lane(double value) => new(value);

    public static Lane operator +(Lane a, Lane b) => a.Value + b.Value;

    public static Lane operator -(Lane a, Lane b) => a.Value - b.Value;

    public static Lane operator *(Lane a, Lane b) => a.Value * b.Value;

    public static Lane operator /(Lane a, Lane b) => a.Value / b.Value;

    public static Lane Load(double* source) => *source;

    public static Lane MultiplyAdd(Lane a, Lane b, Lane c) => double.MultiplyAddEstimate(a.Value, b.Value, c.Value);

    public static Lane Max(Lane bound, Lane x) => IfLess(x, bound, bound, x);

    public static Lane Min(Lane bound, Lane x) => IfLess(bound, x, bound, x);

    public static Lane Abs(Lane x) => Math.Abs(x.Value);

    public static Lane Sqrt(Lane x) => Math.Sqrt(x.Value);

    public static Lane Log(Lane x) => Math.Log(x.Value);

    public static Lane IfLess(Lane a, Lane b, Lane then, Lane otherwise) => a.Value < b.Value ? then : otherwise;

    public void Store(double* destination) => *destination = Value;

    public double Sum() => Value;
}
