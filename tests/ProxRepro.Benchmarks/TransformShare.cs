using System.Diagnostics;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Scheduling;
using ProxRepro.Engine.Transforms;
using ProxRepro.Solvers;

namespace ProxRepro.Benchmarks;

/// <summary>
/// Times each step of the paper's iterations: transforms, other whole-array routines, and fused passes.
/// </summary>
internal static class TransformShare
{
    private const double SecondsPerCurve = 0.5;

    public static void Print()
    {
        Console.WriteLine("| Curve | Transforms | Passes | In transforms | In sparse algebra |\n|---|--:|--:|--:|--:|");
        foreach (string name in new[] { "ex1", "ex2", "ex3", "ex4" })
        {
            var experiment = Paper.Load(name);
            foreach (var curve in experiment.Curves)
            {
                using var graph = new Graph(expectedRuns: int.MaxValue);
                var method = Methods.Create(graph, experiment.Problem, Paper.Options(curve, 1));
                method.Prepare();
                var times = method.Program.Steps.Zip(Time(method.Program)).ToLookup(
                    pair => pair.First switch
                    {
                        RoutineStep { Routine: FourierTransform } => "transform",
                        RoutineStep { Routine: ScalarFormula or RowNorms } => "small",
                        RoutineStep { Routine: SeparableFilter } => "filter",
                        RoutineStep => "sparse",
                        Handover => "small",
                        _ => "pass",
                    },
                    pair => pair.Second);
                double percent = times.Sum(kind => kind.Sum()) / 100;
                Console.WriteLine(
                    $"| {name} {curve.Name} | {times["transform"].Count()} | {times["pass"].Count()} "
                    + $"| {times["transform"].Sum() / percent:F0}% | {times["sparse"].Sum() / percent:F0}% |");
            }
        }
    }

    private static IEnumerable<double> Time(CompiledProgram program)
    {
        program.Run();
        var profile = new StepProfile(program.Steps, sizeof(double));
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < SecondsPerCurve;)
        {
            profile.Run();
        }

        return program.Steps.Select((_, step) => profile.Seconds(step));
    }
}
