namespace ProxRepro.Imaging;

/// <summary>
/// The data of one tile, on the grid of its unknown, in deviations of the noise above the darkest light.
/// </summary>
/// <param name="Data">The values, with a first guess at the unknown ones and beyond the frame.</param>
/// <param name="Precision">The inverse relative variance of the observed values, and 0 at all others.</param>
/// <param name="Growth">
/// The relative variance to the power 3/2, by whose root the prior's weight is divided, since the contrast of a stain
/// grows faster than its noise. Null if the variance is constant.
/// </param>
/// <param name="Upper">Like the data, but infinite where that is saturated; null if it is nowhere.</param>
internal sealed record VolumeTile(NdArray Data, NdArray Precision, NdArray? Growth, NdArray? Upper)
{
    public bool IsMeasured(int index) => Precision[index] > 0 && Upper?[index] is not double.PositiveInfinity;
}
