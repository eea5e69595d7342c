using System.Diagnostics;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Scheduling;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Benchmarks;

/// <summary>A transform and its inverse on the managed FFT against FFTW, on one thread.</summary>
internal static class Backends
{
    public static void Print()
    {
        Console.WriteLine($"| Size | {Fourier.Backend}, ms | Managed, ms | Time ratio |\n|---|--:|--:|--:|");
        Shape[] shapes = [new(128, 128), new(512, 512), new(540, 960), new(1021, 769), new(2048, 2048)];
        foreach (var shape in shapes)
        {
            double native = Time(shape, managed: false), managed = Time(shape, managed: true);
            Console.WriteLine($"| {shape} | {native * 1e3:F3} | {managed * 1e3:F3} | {managed / native:F2} |");
        }
    }

    private static double Time(Shape shape, bool managed)
    {
        Planner.ForceManaged = managed;
        using var graph = new Graph(expectedRuns: int.MaxValue);
        Variable image = new(graph, new Layout(shape)), spectrum = new(graph, new Layout(shape, IsSpectrum: true));
        graph.Assign(image.Becomes(graph.Constant(Probes.Noise(shape))));
        graph.Assign(spectrum.Becomes(image.Value));
        var program = graph.Compile([spectrum.Becomes(image.Value), image.Becomes(spectrum.Value)]);
        var profile = new StepProfile(program.Steps, sizeof(double));
        program.Run();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 0.7;)
        {
            profile.Run();
        }

        return program.Steps.Index().Where(step => step.Item is RoutineStep).Sum(step => profile.Seconds(step.Index));
    }
}
