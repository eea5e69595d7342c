namespace ProxRepro;

/// <summary>The checks on an optional array of weights, one for each group of a function's argument.</summary>
internal static class GroupWeights
{
    /// <summary>A private copy of weights that are finite, and 0 or more.</summary>
    public static NdArray? Copy(NdArray? weights)
    {
        var copy = weights is null ? null : Require.FiniteCopy(weights, "The array of weights");
        Require.Nonnegative(copy?.Min() ?? 0, "The smallest of the weights");
        return copy;
    }

    public static void Check(ConvexFunction f, NdArray? weights, int groups, Shape shape)
    {
        if (weights is not null && weights.Length != groups)
        {
            throw new ArgumentException(
                $"{f} has {weights.Length} weights, but an array of shape {shape} takes {groups}: one per group.");
        }
    }
}
