using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Formulas;

/// <summary>
/// A number times an array node; the default is zero. The number is carried along until a kernel can apply it for free.
/// </summary>
internal readonly record struct Scaled(Scalar Factor, Node? Node)
{
    public bool IsZero => Node is null;

    public static Scaled operator *(Scalar factor, Scaled x) =>
        factor.IsZero || x.IsZero ? default : x with { Factor = factor * x.Factor };

    public static Scaled operator +(Scaled a, Scaled b)
    {
        if (a.Node is null || b.Node is null)
        {
            return a.IsZero ? b : a;
        }

        return a.Node == b.Node
            ? (a.Factor + b.Factor) * new Scaled(1, a.Node)
            : Cancel(a, b) ?? Cancel(b, a) ?? new(
                1, a.Node.Graph.Intern(Combination.Instance, a.Node.Layout, [a.Node, b.Node], [a.Factor, b.Factor]));
    }

    /// <summary>
    /// The same image in the other domain. A sum of arrays whose transforms are known needs no new one.
    /// </summary>
    public Scaled Transformed()
    {
        if (Node is not { } node)
        {
            return default;
        }

        node.Transform ??= HasFreeTransform(node)
            ? Terms(node).Aggregate(default(Scaled), (sum, term) => sum + term.Transformed())
            : node.Graph.Transform(node);
        return Factor * node.Transform.Value;
    }

    private static bool HasFreeTransform(Node node) => node is { Operation: Combination, Pace: Pace.EveryRun }
        && node.Inputs.All(input =>
            input.Transform is not null || input.Pace != Pace.EveryRun || HasFreeTransform(input));

    private static IEnumerable<Scaled> Terms(Node sum) => sum.Scalars.Zip(sum.Inputs, (c, x) => new Scaled(c, x));

    /// <summary>x − (x − r) = r, exactly: this is what makes the prox of a conjugate as cheap as the prox.</summary>
    private static Scaled? Cancel(Scaled x, Scaled sum) =>
        sum.Node is { Operation: Combination, Inputs: [var first, var second], Scalars: [var c, var d] }
        && first == x.Node && (x.Factor + (sum.Factor * c)).IsZero
            ? sum.Factor * new Scaled(d, second)
            : null;
}
