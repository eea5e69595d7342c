namespace ProxRepro.Engine.Kernels;

internal enum Opcode
{
    /// <summary>The next vector of an array.</summary>
    Stream,

    /// <summary>(−1, 1) in each pair of lanes.</summary>
    Signs,

    /// <summary>One number in all lanes.</summary>
    Number,
    Add,
    Subtract,
    Multiply,
    Divide,
    MultiplyAdd,
    MaxNative,
    MinNative,
    Abs,
    Sqrt,
    Log,
    IfLess,

    /// <summary>In each pair of lanes: the two swapped, the first in both, or the second in both.</summary>
    Swap,
    Even,
    Odd,
}

/// <summary>A value in a fused loop: an operation on others, or a source that is read.</summary>
internal sealed class Expression(Opcode opcode, object? source, params Expression[] arguments)
{
    public Opcode Opcode => opcode;

    public object? Source => source;

    public Expression[] Arguments => arguments;
}

/// <summary>
/// Lanes that record what is done to them, so that the formulas which run in kernels can also be compiled.
/// </summary>
internal readonly record struct Symbol(Expression Expression) : ILanes<Symbol>
{
    public static Symbol Signs => Of(Opcode.Signs);

    private bool IsOne => Expression.Source is 1.0;

    public static implicit operator Symbol(double value) => new(new Expression(Opcode.Number, value));

    public static Symbol operator +(Symbol a, Symbol b) => Of(Opcode.Add, a, b);

    public static Symbol operator -(Symbol a, Symbol b) => Of(Opcode.Subtract, a, b);

    public static Symbol operator *(Symbol a, Symbol b) => b.IsOne ? a : Of(Opcode.Multiply, a, b);

    public static Symbol operator /(Symbol a, Symbol b) => Of(Opcode.Divide, a, b);

    public static Symbol MultiplyAdd(Symbol a, Symbol b, Symbol c) =>
        b.IsOne ? a + c : b.Expression.Source is -1.0 ? c - a : Of(Opcode.MultiplyAdd, a, b, c);

    public static Symbol Max(Symbol bound, Symbol x) => Of(Opcode.MaxNative, bound, x);

    public static Symbol Min(Symbol bound, Symbol x) => Of(Opcode.MinNative, bound, x);

    public static Symbol Abs(Symbol x) => Of(Opcode.Abs, x);

    public static Symbol Sqrt(Symbol x) => Of(Opcode.Sqrt, x);

    public static Symbol Log(Symbol x) => Of(Opcode.Log, x);

    public static Symbol IfLess(Symbol a, Symbol b, Symbol then, Symbol otherwise) =>
        Of(Opcode.IfLess, a, b, then, otherwise);

    /// <summary>One of the three shuffles.</summary>
    public Symbol Take(Opcode shuffle) => Of(shuffle, this);

    private static Symbol Of(Opcode opcode, params Symbol[] arguments) =>
        new(new Expression(opcode, null, Array.ConvertAll(arguments, argument => argument.Expression)));
}
