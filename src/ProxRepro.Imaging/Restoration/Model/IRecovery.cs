namespace ProxRepro.Imaging;

/// <summary>The problem of one channel of one tile, and its latest solution.</summary>
internal interface IRecovery
{
    /// <summary>The latest solution, within the frame.</summary>
    NdArray Image { get; }

    /// <summary>What a view would show of the latest solution without noise.</summary>
    NdArray Predict(int view);

    /// <summary>Solves, starting from the latest solution.</summary>
    (int Iterations, StopReason Reason) Solve(Regularization regularization);
}
