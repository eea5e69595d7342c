namespace ProxRepro.Imaging;

/// <summary>PNG stores each byte less a guess from the same byte of the pixels to its left and above.</summary>
internal static class PngFilter
{
    public const byte Paeth = 4;

    public static int Guess(int filter, ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, int index, int pixelBytes)
    {
        int up = above[index], left = index < pixelBytes ? 0 : row[index - pixelBytes];
        return filter switch
        {
            0 => 0,
            1 => left,
            2 => up,
            3 => (left + up) / 2,
            Paeth => NearestToPlane(left, up, index < pixelBytes ? 0 : above[index - pixelBytes]),
            _ => throw FileChecks.Damaged($"a row has the unknown PNG filter {filter}"),
        };
    }

    /// <summary>The neighbour nearest to left + up − corner.</summary>
    private static int NearestToPlane(int left, int up, int corner)
    {
        int toLeft = Math.Abs(up - corner), toUp = Math.Abs(left - corner);
        int toCorner = Math.Abs(left + up - corner - corner);
        return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
    }
}
