using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>f_1(x_1) + … + f_m(x_m), whose prox works on each part alone.</summary>
public sealed class SeparableSum : ConvexFunction
{
    private readonly ProductSpace space;
    private readonly ConvexFunction[] functions;

    /// <summary>Creates the sum of one function for each part of a space. A null function is 0.</summary>
    public SeparableSum(ProductSpace space, params ConvexFunction?[] functions)
    {
        (this.space, this.functions) = (space, [.. functions.Select(f => f ?? ZeroFunction.Instance)]);
        space.CheckParts(this.functions, "functions", (f, shape) => f.CheckShape(shape));
        Set = IsIndicator ? new ProductSet(space, [.. this.functions.Select(f => f.Set!)]) : null;
    }

    /// <inheritdoc/>
    public override Shape? Shape => space.Shape;

    /// <inheritdoc/>
    public override double? Lipschitz =>
        functions.All(f => f.Lipschitz is not null) ? functions.Max(f => f.Lipschitz) : null;

    internal override bool IsSeparable => functions.All(f => f.IsSeparable);

    internal override bool IsFinite => functions.All(f => f.IsFinite);

    internal override bool HasOnlyGradient => functions.Any(f => f.HasOnlyGradient);

    internal override bool IsIndicator => functions.All(f => f.IsIndicator);

    internal override ConvexSet? Set { get; }

    /// <inheritdoc/>
    public override string ToString() => string.Join(" ⊕ ", functions.AsEnumerable());

    internal override Scalar Value(Signal x) => Sum((f, part) => f.Value(part.Apply(x)));

    internal override Scalar Value(Pair pair) =>
        Sum((f, part) => f.Value(new Pair(part.Apply(pair.Point), part.Apply(pair.Slope))));

    internal override Scalar ConjugateValue(Signal y) => Sum((f, part) => f.ConjugateValue(part.Apply(y)));

    internal override Signal Gradient(Signal x) => space.Map(x, (k, part) => functions[k].Gradient(part));

    internal override Signal Prox(Signal x, Scalar gamma) => space.Map(x, (k, part) => functions[k].Prox(part, gamma));

    internal override Signal Pull(Signal x, Scalar gamma) => space.Map(x, (k, part) => functions[k].Pull(part, gamma));

    internal override Pair? ProxEach(Signal x, Signal steps)
    {
        Pair?[] pairs = [.. functions.Zip(space.Parts, (f, part) => f.ProxEach(part.Apply(x), part.Apply(steps)))];
        return pairs.Contains(null)
            ? null
            : new(space.Join(pairs.Select(pair => pair!.Point)), space.Join(pairs.Select(pair => pair!.Slope)));
    }

    private Scalar Sum(Func<ConvexFunction, LinearOperator, Scalar> each) =>
        Scalar.Sum(functions.Zip(space.Parts, each));
}
