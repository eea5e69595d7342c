using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>C_1 × … × C_m: each part of an array lies in its own set.</summary>
public sealed class ProductSet : ConvexSet
{
    private readonly ProductSpace space;
    private readonly ConvexSet[] sets;

    /// <summary>Creates the product of one set for each part of a space.</summary>
    public ProductSet(ProductSpace space, params ConvexSet[] sets)
    {
        space.CheckParts(sets, "sets", (set, shape) => set.CheckShape(shape));
        (this.space, this.sets) = (space, [.. sets]);
    }

    /// <inheritdoc/>
    public override Shape? Shape => space.Shape;

    internal override bool IsSeparable => sets.All(set => set.IsSeparable);

    internal override double Extent => sets.Sum(set => set.Extent);

    /// <inheritdoc/>
    public override string ToString() => string.Join(" × ", sets.AsEnumerable());

    internal override Signal Project(Signal x) => space.Map(x, (k, part) => sets[k].Project(part));

    internal override Signal Gap(Signal x) => space.Map(x, (k, part) => sets[k].Gap(part));

    internal override Signal NormalPart(Signal x) => space.Map(x, (k, part) => sets[k].NormalPart(part));

    internal override Scalar Support(Signal y) =>
        Scalar.Sum(sets.Zip(space.Parts, (set, part) => set.Support(part.Apply(y))));
}
