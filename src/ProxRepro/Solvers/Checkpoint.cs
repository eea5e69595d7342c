namespace ProxRepro.Solvers;

/// <summary>Auto's dual and step for one term.</summary>
internal sealed record SavedDual(int Number, bool IsFolded, NdArray Value, double Sigma, NdArray? RowWeights);

/// <summary>Auto's state. Its x is the relaxed iterate, whereas the solution is an output of prox f.</summary>
internal sealed record SavedState(NdArray Point, SavedDual[] Duals)
{
    /// <summary>The linear extrapolation this + <paramref name="share"/>·(this − earlier).</summary>
    public SavedState Beyond(SavedState earlier, double share)
    {
        NdArray On(NdArray now, NdArray then) => now + (share * (now - then));
        return Duals.Select(dual => (dual.Number, dual.IsFolded))
            .SequenceEqual(earlier.Duals.Select(dual => (dual.Number, dual.IsFolded)))
            ? new(
                On(Point, earlier.Point),
                [.. Duals.Zip(earlier.Duals, (now, then) => now with { Value = On(now.Value, then.Value) })])
            : this;
    }
}

/// <summary>What a result keeps, beyond its solution and duals, so that a run can go on from it.</summary>
/// <param name="Problem">The problem that was solved.</param>
/// <param name="State">Null for other algorithms than Auto.</param>
/// <param name="StoppingState">The scales and the progress that the stopping test had recorded.</param>
/// <param name="Before">On a path of weights: the previous state, and the ratios of these weights to its.</param>
internal sealed record Checkpoint(
    Problem Problem, SavedState? State, StoppingState StoppingState, (SavedState State, double[] Factors)? Before);
