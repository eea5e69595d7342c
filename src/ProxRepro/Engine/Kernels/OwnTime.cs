using System.Diagnostics;

namespace ProxRepro.Engine.Kernels;

/// <summary>A stopwatch that leaves out this thread's one-off work: planning transforms and compiling loops.</summary>
internal sealed class OwnTime
{
    [ThreadStatic]
    private static long oneOffTicks;

    private long origin = Now;

    public double Seconds => (double)(Now - origin) / Stopwatch.Frequency;

    private static long Now => Stopwatch.GetTimestamp() - oneOffTicks;

    public static T Without<T>(Func<T> work)
    {
        long before = Now;
        var result = work();
        oneOffTicks += Now - before;
        return result;
    }

    public void Pause() => origin -= Now;

    public void Resume() => origin += Now;
}
