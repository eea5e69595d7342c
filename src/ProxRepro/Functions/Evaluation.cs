using ProxRepro.Engine;

namespace ProxRepro;

/// <summary>Computes a formula into a caller's array.</summary>
internal static class Evaluation
{
    /// <summary>The result is written last, so it may be x, and what it held before does not matter.</summary>
    public static void Into(NdArray result, NdArray x, Func<Signal, Signal> formula)
    {
        using var graph = new Graph();
        var signal = formula(graph.Constant(x));
        Require.SameShape(result.Shape, signal.Shape, "The result");
        var computed = new Variable(graph, signal.Layout);
        graph.Assign(computed.Becomes(signal));
        computed.Storage.CopyTo(result.AsSpan());
    }
}
