namespace ProxRepro.Imaging;

/// <summary>Evenly spaced, overlapping tiles along one axis. Each fades into the next amid their overlap.</summary>
/// <param name="Total">The length of the axis.</param>
/// <param name="Count">The number of tiles.</param>
/// <param name="Length">That of each tile.</param>
/// <param name="Fade">That of the raised cosine between two tiles.</param>
internal sealed record TiledAxis(int Total, int Count, int Length, int Fade)
{
    /// <summary>The shortest tiles of a number that overlap by at least so much.</summary>
    public static TiledAxis Split(int total, int count, int overlap, int fade) => total <= overlap
        ? new(total, 1, total, fade)
        : new(total, count, ((total - overlap + count - 1) / count) + overlap, fade);

    public int Start(int tile) => Count == 1 ? 0 : (int)((long)tile * (Total - Length) / (Count - 1));

    /// <summary>The weight of a tile at each of its places. Over all tiles, the weights sum to 1.</summary>
    public double[] Weights(int tile) =>
        [.. Enumerable.Range(Start(tile), Length).Select(at => FromOn(tile, at) - FromOn(tile + 1, at))];

    /// <summary>The weight of a tile and all later ones together.</summary>
    private double FromOn(int tile, int at)
    {
        double past = (at - ((Start(tile) + Start(tile - 1) + Length - 1) / 2.0)) / Fade;
        return tile == 0 ? 1 : tile == Count ? 0 : 0.5 + (0.5 * double.SinPi(Math.Clamp(past, -0.5, 0.5)));
    }
}
