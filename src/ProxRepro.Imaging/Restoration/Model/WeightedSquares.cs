namespace ProxRepro.Imaging;

/// <summary>½ Σ precision·(map x − target)², scaled like the misfits of <see cref="DataTerms"/>.</summary>
internal sealed record WeightedSquares(LinearOperator Map, NdArray Target, NdArray Precision)
{
    /// <summary>Whether some pixels were not seen.</summary>
    public bool HasHoles { get; init; }
}
