using System.Runtime.ExceptionServices;

namespace ProxRepro.Imaging;

/// <summary>The recipe's parallel loop.</summary>
internal static class Workers
{
    /// <summary>Like <c>Parallel.For</c>, but an error comes out as itself, and not in an aggregate.</summary>
    public static void For(int count, int? threads, Action<int> body, CancellationToken cancellation)
    {
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        try
        {
            Parallel.For(0, count, options, body);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
