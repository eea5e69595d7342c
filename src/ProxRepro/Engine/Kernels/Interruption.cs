namespace ProxRepro.Engine.Kernels;

/// <summary>
/// Lets long work inside one operation, such as a factorisation or an inner solve, be stopped. While an instance
/// lives, <see cref="Check"/> on its thread watches its token and its time limit.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>Work that ends this soon is left to finish, so that a short run keeps a whole result.</summary>
    private const double GraceSeconds = 0.1;

    [ThreadStatic]
    private static Interruption? current;

    private readonly Interruption? outer = current;
    private readonly OwnTime clock = new();
    private readonly double limit;
    private readonly CancellationToken token;
    private double deadline = double.PositiveInfinity;

    public Interruption(TimeSpan? timeLimit, CancellationToken token) =>
        (limit, this.token, current) = (timeLimit?.TotalSeconds ?? double.PositiveInfinity, token, this);

    /// <summary>The run's own time.</summary>
    public double Seconds => clock.Seconds;

    public bool IsCancelled => token.IsCancellationRequested;

    public bool IsDue => IsCancelled || Seconds >= limit;

    /// <summary>Whether the run has called <see cref="Check"/>, and so may be stopped within an iteration.</summary>
    public bool HasLongWork { get; private set; }

    /// <summary>Whether <see cref="Check"/> has thrown.</summary>
    public bool HasStruck { get; private set; }

    /// <summary>Throws an <see cref="OperationCanceledException"/> if this thread's run has to stop.</summary>
    public static void Check()
    {
        current?.HasLongWork = true;
        if (current is { IsDue: true } run)
        {
            run.deadline = Math.Min(run.deadline, run.Seconds + GraceSeconds);
            if (run.Seconds >= run.deadline)
            {
                run.HasStruck = true;
                throw new OperationCanceledException(run.token);
            }
        }
    }

    /// <summary>Stops the clock and the watch, for a caller's own code.</summary>
    public void Pause()
    {
        clock.Pause();
        current = outer;
    }

    public void Resume()
    {
        clock.Resume();
        current = this;
    }

    public void Dispose() => current = outer;
}
