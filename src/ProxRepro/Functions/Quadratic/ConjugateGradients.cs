using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>Solves (Id + γQ)p = b to rounding accuracy, starting from the previous solution.</summary>
internal sealed class ConjugateGradients : IShiftedSolver, IDisposable
{
    private const double Tolerance = 1e-13;
    private const int MostSteps = 20_000;

    private readonly Graph graph;
    private readonly Variable b, p;
    private readonly Input gamma;
    private readonly CompiledProgram start, step;
    private readonly Scalar target, startResidual, residual;

    public ConjugateGradients(Shape shape, Func<Signal, Signal> q, Graph outer)
    {
        graph = new Graph(outer.Team.Size, outer.ExpectedRuns);
        var layout = new Layout(shape);
        Variable r = new(graph, layout), direction = new(graph, layout);
        (b, p, gamma) = (new(graph, layout), new(graph, layout), graph.Input(1, Pace.EveryRun));
        p.Storage.Clear();

        var first = b.Value - p.Value - (gamma.Value * q(p.Value));
        (target, startResidual) = (b.Value.Norm(), first.Norm());
        start = graph.Compile([r.Becomes(first), direction.Becomes(first)], target, startResidual);

        var image = direction.Value + (gamma.Value * q(direction.Value));
        var length = r.Value.SquaredNorm() / direction.Value.Dot(image);
        var next = r.Value - (length * image);
        residual = next.Norm();
        step = graph.Compile(
            [
                p.Becomes(p.Value + (length * direction.Value)),
                r.Becomes(next),
                direction.Becomes(next + (next.SquaredNorm() / r.Value.SquaredNorm() * direction.Value)),
            ],
            residual);
    }

    public Signal Solve(Signal b, Scalar gamma) => b.Call(Solve, b.Shape, gamma);

    public void Dispose() => graph.Dispose();

    private void Solve(ReadOnlySpan<double> right, double shift, Span<double> solution)
    {
        right.CopyTo(b.Storage);
        gamma.Set(shift);
        start.Run();
        if (!(startResidual.Value <= target.Value))
        {
            p.Storage.Clear(); // Zero is the better start.
            start.Run();
        }

        double left = startResidual.Value, enough = Tolerance * target.Value;
        for (int n = 0; n < MostSteps && left > enough; n++, left = residual.Value)
        {
            Interruption.Check();
            step.Run();
        }

        (double.IsFinite(left) ? p.Storage : right).CopyTo(solution);
    }
}
