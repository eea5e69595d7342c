using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>Work cut into parts that may run in any order. The cut never depends on the number of threads.</summary>
internal interface IParallelWork
{
    void Run(int part, int thread);
}

/// <summary>
/// The calling thread and its helpers. Helpers spin between the passes of an iteration, because waking a thread takes
/// as long as a pass, and a fork allocates nothing.
/// </summary>
internal sealed class Team(int size) : IDisposable
{
    /// <summary>Below this many elements, moving data between cores costs more than a second core gains.</summary>
    private const int SmallestSharedArray = 100_000;

    private const int SpinsBeforeSleep = 500;
    private const int CacheLine = 16;

    private readonly ManualResetEventSlim wake = new(false, 0);

    /// <summary>The parts left in each thread's share, a cache line apart.</summary>
    private readonly int[] unclaimed = new int[size * CacheLine];
    private Thread[]? helpers;
    private IParallelWork? work;
    private int parts;
    private int unfinished;
    private volatile bool dismissed;

    public int Size => size;

    [MethodImpl(Loop.Hot)]
    public void Run(IParallelWork job, int partCount, int elements)
    {
        if (size == 1 || elements < SmallestSharedArray)
        {
            for (int part = 0; part < partCount; part++)
            {
                job.Run(part, 0);
            }

            return;
        }

        helpers ??= StartHelpers();
        (work, parts, unfinished) = (job, partCount, partCount);
        for (int owner = size - 1; owner >= 0; owner--)
        {
            Interlocked.Exchange(ref unclaimed[owner * CacheLine], FirstPart(owner + 1) - FirstPart(owner));
        }

        wake.Set();
        Work(0);
        for (var spinner = default(SpinWait); Volatile.Read(ref unfinished) > 0;)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }
    }

    public void Dispose()
    {
        dismissed = true;
        foreach (var helper in helpers ?? [])
        {
            do
            {
                wake.Set();
            }
            while (!helper.Join(1));
        }

        wake.Dispose();
    }

    private Thread[] StartHelpers() => [.. Enumerable.Range(1, size - 1).Select(thread =>
    {
        var helper = new Thread(() => Serve(thread)) { IsBackground = true, Name = "ProxRepro worker" };
        helper.Start();
        return helper;
    })];

    private void Serve(int thread)
    {
        for (int idle = 0; !dismissed; idle++)
        {
            if (Volatile.Read(ref unclaimed[thread * CacheLine]) > 0)
            {
                Work(thread);
                idle = 0;
            }
            else if (idle < SpinsBeforeSleep)
            {
                // Yielding costs nothing on a core of its own, and spares the caller if they have to share one.
                Thread.Yield();
            }
            else
            {
                // A missed signal is harmless: the caller does the parts that nobody claims.
                wake.Reset();
                wake.Wait();
                idle = 0;
            }
        }
    }

    private int FirstPart(int owner) => (int)((long)owner * parts / size);

    /// <summary>
    /// A thread starts with its own share, whose rows are still in its cache, and then helps the others.
    /// </summary>
    [MethodImpl(Loop.Hot)]
    private void Work(int thread)
    {
        for (int turn = 0; turn < size; turn++)
        {
            int owner = (thread + turn) % size;
            for (int left; (left = Interlocked.Decrement(ref unclaimed[owner * CacheLine])) >= 0;)
            {
                work!.Run(FirstPart(owner + 1) - 1 - left, thread);
                Interlocked.Decrement(ref unfinished);
            }
        }
    }
}
