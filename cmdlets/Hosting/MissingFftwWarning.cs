using System.Management.Automation;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Cmdlets;

/// <summary>Says once per process, on the warning stream, that a transform had to do without FFTW.</summary>
internal static class MissingFftwWarning
{
    private static bool written;

    [ThreadStatic]
    private static int held;

    public static void WriteIfDue(Cmdlet cmdlet)
    {
        if (Planner.FellBack && held == 0 && !Interlocked.Exchange(ref written, true)
            && Planner.MissingFftwAdvice is { } advice)
        {
            cmdlet.WriteWarning(advice);
        }
    }

    /// <summary>Runs a script for a cmdlet, and keeps the warning for that cmdlet's -WarningAction.</summary>
    public static T HeldDuring<T>(Func<T> script)
    {
        held++;
        try
        {
            return script();
        }
        finally
        {
            held--;
        }
    }
}
