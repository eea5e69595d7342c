using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>f*, whose prox comes from Moreau's identity.</summary>
internal sealed class Conjugate(ConvexFunction f) : DerivedFunction(f)
{
    /// <summary>The relative distance from the domain that counts as rounding.</summary>
    private const double Slack = 1e-9;

    public override string ToString() => $"({Original})*";

    internal override Scalar Value(Signal x) =>
        x.Call(x.Graph.Shared((this, x.Shape), () => new Supremum(this, x.Shape)).At);

    internal override Signal Prox(Signal x, Scalar gamma) => Original.ConjugateProx(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma) => gamma * Original.Prox(x / gamma, 1 / gamma);

    /// <summary>
    /// sup ⟨x, y⟩ − f(x) by the proximal point method x ← prox_{γf}(x + γy), with steps that grow through every scale.
    /// Then y − Δx/γ is in the domain of f*, so y is too if Δx/γ vanishes.
    /// </summary>
    private sealed class Supremum : IDisposable
    {
        private readonly Graph graph = new();
        private readonly Variable x, y;
        private readonly Input gamma;
        private readonly CompiledProgram step;
        private readonly Scalar value, move, size, push;

        public Supremum(Conjugate conjugate, Shape shape)
        {
            (x, y) = (new(graph, new Layout(shape)), new(graph, new Layout(shape)));
            gamma = graph.Input(1, Pace.EveryRun);
            var next = conjugate.Original.Prox(x.Value + (gamma.Value * y.Value), gamma.Value);
            value = next.Dot(y.Value) - conjugate.ValueAtProx(next);
            (move, size, push) = ((next - x.Value).Norm(), next.Norm(), gamma.Value * y.Value.Norm());
            step = graph.Compile([x.Becomes(next)], value, move, size, push);
        }

        public double At(ReadOnlySpan<double> slope)
        {
            slope.CopyTo(y.Storage);
            x.Storage.Clear();
            double best = double.NegativeInfinity, fastest = 0;
            for (int exponent = -30; exponent <= 30; exponent++)
            {
                gamma.Set(Math.Pow(10, exponent));
                step.Run();
                (best, fastest) = (Math.Max(best, value.Value), Math.Max(fastest, move.Value / gamma.Current));

                // A push that is much smaller than x is lost to rounding, and proves nothing.
                if (push.Value > size.Value && move.Value <= Slack * push.Value)
                {
                    return value.Value;
                }
            }

            // At y = 0 nothing pushes, and f has a lower bound unless x keeps running away.
            return double.IsNaN(best) || (push.Value == 0 && move.Value / gamma.Current <= Slack * fastest)
                ? best
                : double.PositiveInfinity;
        }

        public void Dispose() => graph.Dispose();
    }
}
