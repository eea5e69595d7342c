namespace ProxRepro.Benchmarks;

/// <summary>Single precision against double, for ex4's curves and for Auto on TV deblurring.</summary>
internal static class SinglePrecision
{
    public static void Print()
    {
        Console.WriteLine("| Size | Curve | Double, ns per pixel | Single | Speed ratio | Memory ratio |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|");
        foreach (var shape in new Shape[] { new(512, 512), new(2048, 2048) })
        {
            var experiment = Paper.Load("ex4", shape);
            var blur = new Convolution(NdArray.Filled(new Shape(5, 5), 0.04), shape);
            var deblurring = new Problem(shape, new Box(0, 255))
                .Add(new SquaredError(blur.Apply(experiment.Original!)), blur)
                .Add(Penalty.MixedNorm(0.5), new ImageGradient(shape));
            var runs = experiment.Curves.Select(curve => (curve.Name, experiment.Problem, Paper.Options(curve, 1)))
                .Append(("Auto, TV", deblurring, new SolverOptions { Tolerance = 0, Threads = 1 }));
            var ratios = new List<double>();
            foreach (var (name, problem, options) in runs)
            {
                var (time, bytes) = Scaling.Measure(problem, options);
                var (less, fewer) = Scaling.Measure(problem, options with { Precision = Precision.Single });
                ratios.Add(time / less);
                Console.WriteLine(
                    $"| {shape} | {name} | {time * 1e9:F1} | {less * 1e9:F1} | {ratios[^1]:F2} | {fewer / bytes:F2} |");
            }

            Console.WriteLine($"| {shape} | Geometric mean | | | {Math.Exp(ratios.Average(Math.Log)):F2} | |");
        }
    }
}
