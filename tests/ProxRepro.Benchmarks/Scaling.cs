namespace ProxRepro.Benchmarks;

/// <summary>How time and memory grow with the image, and what a second thread gains, on ex4.</summary>
internal static class Scaling
{
    public static void Print()
    {
        Console.WriteLine("| Size | Curve | ns per pixel | Against 512² | Two threads | Bytes per pixel |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|");
        var baseline = new Dictionary<string, double>();
        foreach (var shape in new Shape[] { new(512, 512), new(128, 128), new(1021, 769), new(2048, 2048) })
        {
            var experiment = Paper.Load("ex4", shape);
            foreach (var curve in experiment.Curves)
            {
                var (one, bytes) = Measure(experiment.Problem, Paper.Options(curve, 1));
                var (two, _) = Measure(experiment.Problem, Paper.Options(curve, 2));
                baseline.TryAdd(curve.Name, one);

                // Smaller arrays come from memory that the process already has.
                string memory = shape.Length > 4e6 ? $"{bytes:F0}" : "";
                Console.WriteLine(
                    $"| {shape} | {curve.Name} | {one * 1e9:F1} | {one / baseline[curve.Name]:F2} "
                    + $"| {one / two:F2} | {memory} |");
            }
        }
    }

    /// <summary>The median time of an iteration, and the growth of the working set, both per pixel.</summary>
    public static (double Seconds, double Bytes) Measure(Problem problem, SolverOptions options)
    {
        int pixels = problem.Shape.Length, last = 10 + (10_000_000 / pixels);
        double[] times = new double[last + 1];
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long before = Environment.WorkingSet, peak = before;
        Solver.Solve(problem, options with
        {
            Observer = (n, seconds, _) =>
            {
                times[n] = seconds;
                peak = n == last ? Environment.WorkingSet : peak;
                return n < last;
            },
        });
        double median = times.Skip(1).Zip(times, (end, start) => end - start).Order().ElementAt(last / 2);
        return (median / pixels, (double)(peak - before) / pixels);
    }
}
