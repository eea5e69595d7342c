using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// sup ⟨x, y⟩ − f(x) by the proximal point method x ← prox_{γf}(x + γy), with steps that grow through every scale.
/// Then y − Δx/γ is in the domain of f*, so y is too if Δx/γ vanishes.
/// </summary>
internal sealed class Supremum : IDisposable
{
    private readonly Graph graph = new();
    private readonly Variable x, y;
    private readonly Input gamma;
    private readonly CompiledProgram step;
    private readonly Scalar value, miss, size, slope;
    private readonly bool isSmooth;

    private Supremum(Shape shape, ProxAndValue prox, Func<Signal, Signal>? gradient)
    {
        (x, y) = (new(graph, new Layout(shape)), new(graph, new Layout(shape)));
        (gamma, isSmooth) = (graph.Input(1, Pace.EveryRun), gradient is not null);
        var (point, valueThere) = prox(x.Value + (gamma.Value * y.Value), gamma.Value);
        value = point.Dot(y.Value) - valueThere;
        miss = gradient is not null ? (gradient(point) - y.Value).Norm() : (point - x.Value).Norm() / gamma.Value;
        (size, slope) = (point.Norm(), y.Value.Norm());
        step = graph.Compile([x.Becomes(point)], value, miss, size, slope);
    }

    /// <summary>p = prox_{γf}(x), and f(p).</summary>
    public delegate (Signal Point, Scalar Value) ProxAndValue(Signal x, Scalar gamma);

    /// <summary>f*(y), where f is a function or the indicator of a set.</summary>
    /// <param name="owner">That function or set. A graph keeps one solver for each.</param>
    /// <param name="y">The argument.</param>
    /// <param name="prox">The prox of f.</param>
    /// <param name="gradient">The gradient of f; null if it is not smooth.</param>
    public static Scalar Of(object owner, Signal y, ProxAndValue prox, Func<Signal, Signal>? gradient = null) =>
        y.Call(y.Graph.Shared((typeof(Supremum), owner, y.Shape), () => new Supremum(y.Shape, prox, gradient)).At);

    public void Dispose() => graph.Dispose();

    private double At(ReadOnlySpan<double> point)
    {
        point.CopyTo(y.Storage);
        x.Storage.Clear();
        double best = double.NaN, surest = double.NegativeInfinity, fastest = 0;
        bool rests = false;
        for (int exponent = -30; exponent <= 30; exponent++)
        {
            gamma.Set(Math.Pow(10, exponent));
            step.Run();

            // A far x gains from the rounding in y, so a step has to gain more than that to count.
            double sure = value.Value - (Membership.RelativeSlack * size.Value * slope.Value);
            (best, surest) = sure > surest ? (value.Value, sure) : (best, surest);

            // At y = 0 nothing pushes, and f has a lower bound unless x keeps running away. A short step can be lost
            // to rounding, so only the last one decides, unless a gradient shows the slope itself.
            fastest = Math.Max(fastest, miss.Value);
            rests = miss.Value <= Membership.RelativeSlack * (slope.Value > 0 ? slope.Value : fastest);
            if (rests && isSmooth)
            {
                return value.Value;
            }
        }

        return rests || double.IsNaN(best) ? best : double.PositiveInfinity;
    }
}
