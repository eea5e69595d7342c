namespace ProxRepro;

/// <summary>One summand g(Lx) of a problem.</summary>
public sealed class Term
{
    internal Term(int number, ConvexFunction function, LinearOperator op, Activation activation, string? name) =>
        (Number, Function, Operator, Activation, Name) =
        (number, function, op, activation, name ?? (op is Identity ? $"{function}" : $"{function} ∘ {op}"));

    /// <summary>g.</summary>
    public ConvexFunction Function { get; }

    /// <summary>L.</summary>
    public LinearOperator Operator { get; }

    /// <summary>The term's own activation, which comes before the solver's unless it is Auto.</summary>
    public Activation Activation { get; }

    /// <summary>The name that it was given, or else its formula.</summary>
    public string Name { get; }

    /// <summary>Its place in the problem, from 1; 0 for f.</summary>
    internal int Number { get; }

    /// <summary>Its number, from 1, and its name.</summary>
    public override string ToString() => Number == 0 ? $"f ({Name})" : $"term {Number} ({Name})";
}
