using System.Management.Automation;
using ProxRepro.Engine.Scheduling;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Cmdlets;

/// <summary>
/// Solves a small problem on another core while a script is still stating its own, so that the runtime has compiled
/// the engine by the time that it is needed. It changes no result.
/// </summary>
public sealed class WarmUp : IModuleAssemblyInitializer
{
    private static bool started;

    void IModuleAssemblyInitializer.OnImport()
    {
        if (Environment.ProcessorCount > 1 && !StepProfile.IsRequested && !Interlocked.Exchange(ref started, true))
        {
            new Thread(Solve) { IsBackground = true, Name = "ProxRepro warm-up" }.Start();
        }
    }

    private static void Solve()
    {
        // FFTW is left alone, because the script may still say where it lies.
        Planner.ForceManaged = true;
        var y = Probes.Noise(new Shape(64, 64));
        var problem = new Problem(y.Shape, new Box(0, 1))
            .Add(new SquaredError(y), new Convolution(NdArray.Filled(new Shape(3, 3), 0.1), y.Shape))
            .Add(Penalty.MixedNorm(0.1), new ImageGradient(y.Shape));
        Solver.Solve(problem, new SolverOptions { Threads = 1, Observer = (n, _, _) => n < 100 });
    }
}
