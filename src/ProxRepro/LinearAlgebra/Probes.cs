namespace ProxRepro.LinearAlgebra;

/// <summary>Arrays in general position, the same on every run.</summary>
internal static class Probes
{
    /// <summary>Values spread evenly over [−1, 1), from a linear congruential sequence.</summary>
    public static NdArray Noise(Shape shape)
    {
        var noise = new NdArray(shape);
        ulong state = 1;
        foreach (ref double value in noise.AsSpan())
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            value = Math.ScaleB((long)state >> 11, -52);
        }

        return noise;
    }
}
