using Microsoft.Win32.SafeHandles;

namespace ProxRepro.Native;

/// <summary>
/// Owns one FFTW plan. Plans are made and destroyed under one lock, as the planner is not thread-safe.
/// </summary>
internal sealed class FftwPlan() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    public static Lock Planner { get; } = new();

    /// <summary>The raw plan, for execute calls; keep this object reachable meanwhile.</summary>
    public nint Pointer => handle;

    public static FftwPlan Create(Func<FftwPlan> plan)
    {
        lock (Planner)
        {
            var created = plan();
            return created.IsInvalid
                ? throw new NotSupportedException(
                    $"FFTW could not plan a transform. Set {FftwLibrary.PathVariable}=none to work without it.")
                : created;
        }
    }

    protected override bool ReleaseHandle()
    {
        lock (Planner)
        {
            Fftw.DestroyPlan(handle);
        }

        return true;
    }
}
