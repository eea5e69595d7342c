using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>
/// Solves (Id + γQ)p = b to rounding accuracy by conjugate gradients, starting from the previous solution.
/// </summary>
internal sealed class IterativeSolver : IShiftedSolver, IDisposable
{
    private const double Tolerance = 1e-13;
    private const int MostSteps = 20_000;

    private readonly Graph graph;
    private readonly Variable b, p;
    private readonly Input gamma;
    private readonly CompiledProgram start;
    private readonly ConjugateGradients solver;
    private readonly Scalar target, startResidual;

    public IterativeSolver(Shape shape, Func<Signal, Signal> q, Graph outer)
    {
        graph = new Graph(outer.Team.Size, outer.ExpectedRuns);
        var layout = new Layout(shape);
        var r = new Variable(graph, layout);
        (b, p, gamma) = (new(graph, layout), new(graph, layout), graph.Input(1, Pace.EveryRun));
        p.Storage.Clear();

        Signal Shifted(Signal x) => x + (gamma.Value * q(x));
        var first = b.Value - Shifted(p.Value);
        (target, startResidual) = (b.Value.Norm(), first.Norm());
        start = graph.Compile([r.Becomes(first)], target, startResidual);
        solver = new(p, [new(r, Shifted)], residual => residual);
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

        double enough = Tolerance * target.Value;
        solver.Restart();
        for (int n = 0; n < MostSteps && solver.ResidualNorm > enough; n++)
        {
            Interruption.Check();
            solver.Step();
        }

        (double.IsFinite(solver.ResidualNorm) ? p.Storage : right).CopyTo(solution);
    }
}
