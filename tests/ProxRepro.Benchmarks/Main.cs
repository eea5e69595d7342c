using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using ProxRepro.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["profile"]:
        TransformShare.Print();
        return 0;
    case ["scaling"]:
        Scaling.Print();
        return 0;
    case ["precision"]:
        SinglePrecision.Print();
        return 0;
    case ["transforms"]:
        Backends.Print();
        return 0;
    case ["kernels", var folder]:
        var job = Job.ShortRun.WithIterationTime(TimeInterval.FromMilliseconds(100))
            .WithToolchain(InProcessEmitToolchain.Instance);
        BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(job).WithArtifactsPath(folder));
        return 0;
    default:
        Console.Error.WriteLine("Give one of: profile, scaling, precision, transforms, kernels FOLDER.");
        return 2;
}
