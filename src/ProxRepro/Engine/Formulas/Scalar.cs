using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Scheduling;

namespace ProxRepro.Engine.Formulas;

/// <summary>A number in a computation: a constant factor, times a node unless it is known now.</summary>
internal readonly record struct Scalar(double Factor, Node? Node)
{
    public bool IsZero => Factor == 0;

    /// <summary>The value, as of the last run of a program that computes it.</summary>
    public double Value => Node is null ? Factor : Factor * Node.Value;

    private Scalar Unit => this with { Factor = 1 };

    public static implicit operator Scalar(double value) => new(value, null);

    public static implicit operator Coefficient(Scalar a) => new(a.Factor, a.Node);

    public static Scalar operator -(Scalar a) => a with { Factor = -a.Factor };

    public static Scalar operator -(Scalar a, Scalar b) => a + -b;

    public static Scalar operator +(Scalar a, Scalar b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : a.Node == b.Node ? Times(a.Factor + b.Factor, a.Node)
        : Zip(a, b, static (x, y) => x + y);

    public static Scalar operator *(Scalar a, Scalar b) => Times(
        a.Factor * b.Factor,
        a.Node is null || b.Node is null ? a.Node ?? b.Node : Zip(a.Unit, b.Unit, static (x, y) => x * y).Node);

    public static Scalar operator /(Scalar a, Scalar b) => Times(
        a.Factor / b.Factor,
        b.Node is null ? a.Node : a.Node == b.Node ? null : Zip(a.Unit, b.Unit, static (x, y) => x / y).Node);

    /// <summary>Any formula of two numbers; with constants it is evaluated at once.</summary>
    public static Scalar Zip(Scalar a, Scalar b, Func<double, double, double> formula) => (a.Node ?? b.Node) is { } node
        ? new Scalar(1, node.Graph.Intern(new ScalarFormula(formula), null, [], [a, b]))
        : formula(a.Factor, b.Factor);

    public static Scalar Sum(IEnumerable<Scalar> terms) => terms.Aggregate((Scalar)0, (sum, term) => sum + term);

    public static Scalar Max(Scalar a, Scalar b) => Zip(a, b, Math.Max);

    public Scalar Map(Func<double, double> formula) => Zip(this, 0, (x, _) => formula(x));

    public Scalar Sqrt() => Zip(this, 0, static (x, _) => Math.Sqrt(x));

    public Scalar Abs() => Zip(this, 0, static (x, _) => Math.Abs(x));

    public override string ToString() => Node is null ? $"{Factor}" : $"{Factor} × a computed number";

    private static Scalar Times(double factor, Node? node) => new(factor, factor == 0 ? null : node);
}
