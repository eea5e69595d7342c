using System.Diagnostics;
using System.Globalization;

namespace ProxRepro.Engine.Scheduling;

/// <summary>Runs a program's steps under a stopwatch. PROXREPRO_PROFILE=1 prints this for every iteration.</summary>
internal sealed class StepProfile(IReadOnlyList<Step> steps, int elementBytes)
{
    private readonly long[] least = [.. steps.Select(_ => long.MaxValue)], total = new long[steps.Count];
    private int runs;

    public static bool IsRequested { get; } = Environment.GetEnvironmentVariable("PROXREPRO_PROFILE") == "1";

    /// <summary>The mean time of a step.</summary>
    public double Seconds(int step) => (double)total[step] / runs / Stopwatch.Frequency;

    public void Run()
    {
        for (int k = 0; k < steps.Count; k++)
        {
            long start = Stopwatch.GetTimestamp();
            steps[k].Run();
            long ticks = Stopwatch.GetTimestamp() - start;
            (least[k], total[k]) = (Math.Min(least[k], ticks), total[k] + ticks);
        }

        runs++;
    }

    public override string ToString() => runs == 0 ? "" : string.Concat(steps.Select((step, k) => string.Create(
        CultureInfo.InvariantCulture,
        $"{1e6 * Seconds(k),10:F1}{1e6 * least[k] / Stopwatch.Frequency,10:F1}"
        + $"{step.Traffic * elementBytes,12}  {step}\n"))
        .Prepend($"   mean µs  least µs       bytes  step, in {runs} runs\n"));
}
