using System.Diagnostics;
using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>A progress bar that appears only for slow work, and removes itself.</summary>
internal sealed class ProgressBar(Cmdlet cmdlet, string activity, bool foretells = false) : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.2);
    private static int lastId;

    private readonly int id = Interlocked.Increment(ref lastId);
    private readonly long started = Stopwatch.GetTimestamp();
    private long drawn = Stopwatch.GetTimestamp();
    private bool shown;

    public bool IsDue => Stopwatch.GetElapsedTime(drawn) >= Interval;

    public void Show(string status, double fraction)
    {
        int percent = (int)Math.Clamp(100 * fraction, 0, 100);
        double left = Stopwatch.GetElapsedTime(started).TotalSeconds * (1 - fraction) / fraction;
        int seconds = foretells && percent > 0 ? (int)Math.Ceiling(left) : -1;
        cmdlet.WriteProgress(new(id, activity, status) { PercentComplete = percent, SecondsRemaining = seconds });
        (drawn, shown) = (Stopwatch.GetTimestamp(), true);
    }

    public void Dispose()
    {
        if (shown && !cmdlet.Stopping)
        {
            cmdlet.WriteProgress(new(id, activity, "Done") { RecordType = ProgressRecordType.Completed });
        }
    }
}
