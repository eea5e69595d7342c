using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// sup ⟨x, y⟩ − f(x) by the proximal point method x ← prox_{γf}(x + γy), with steps that grow through every scale.
/// Then y − Δx/γ is in the domain of f*, so y is too if Δx/γ vanishes.
/// </summary>
internal sealed class Supremum : IDisposable
{
    /// <summary>The relative distance from the domain that counts as rounding.</summary>
    private const double Slack = 1e-9;

    private readonly Graph graph = new();
    private readonly Variable x, y;
    private readonly Input gamma;
    private readonly CompiledProgram step;
    private readonly Scalar value, miss, size, slope;
    private readonly bool isSmooth;

    private Supremum(ConvexFunction f, Shape shape)
    {
        (x, y) = (new(graph, new Layout(shape)), new(graph, new Layout(shape)));
        (gamma, isSmooth) = (graph.Input(1, Pace.EveryRun), f.Lipschitz is not null);
        var pair = Pair.FromProx(f, x.Value + (gamma.Value * y.Value), gamma.Value);
        value = pair.Point.Dot(y.Value) - f.Value(pair);
        miss = isSmooth ? (f.Gradient(pair.Point) - y.Value).Norm() : (pair.Point - x.Value).Norm() / gamma.Value;
        (size, slope) = (pair.Point.Norm(), y.Value.Norm());
        step = graph.Compile([x.Becomes(pair.Point)], value, miss, size, slope);
    }

    public static Scalar Of(ConvexFunction f, Signal y) =>
        y.Call(y.Graph.Shared((typeof(Supremum), f, y.Shape), () => new Supremum(f, y.Shape)).At);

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
            double sure = value.Value - (Slack * size.Value * slope.Value);
            (best, surest) = sure > surest ? (value.Value, sure) : (best, surest);

            // At y = 0 nothing pushes, and f has a lower bound unless x keeps running away. A short step can be lost
            // to rounding, so only the last one decides, unless a gradient shows the slope itself.
            fastest = Math.Max(fastest, miss.Value);
            rests = miss.Value <= Slack * (slope.Value > 0 ? slope.Value : fastest);
            if (rests && isSmooth)
            {
                return value.Value;
            }
        }

        return rests || double.IsNaN(best) ? best : double.PositiveInfinity;
    }
}
