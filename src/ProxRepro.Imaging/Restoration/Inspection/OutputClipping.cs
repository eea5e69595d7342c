namespace ProxRepro.Imaging;

/// <summary>Finds the restored values that an integer file cannot hold.</summary>
internal sealed class OutputClipping(SampleFormat format)
{
    /// <summary>An 8-bit picture is for looking at, and may lose a little overshoot at its highlights.</summary>
    private const double PictureOvershoot = 0.25, PictureFlux = 0.002;

    private double lost, flux, worst;
    private long count;

    public void Add(ReadOnlySpan<double> values)
    {
        foreach (double value in format.IsInteger ? values : [])
        {
            double beyond = Math.Max(value - format.Maximum, format.Minimum - value);
            flux += double.IsNaN(value) ? 0 : Math.Abs(value);
            if (beyond > 0.5)
            {
                (count, lost, worst) = (count + 1, lost + beyond, Math.Max(worst, beyond));
            }
        }
    }

    public Finding? Find(double noise)
    {
        bool matters = format.Bits > 8
            ? worst > 3 * noise
            : worst > PictureOvershoot * format.Maximum || lost > PictureFlux * flux;
        const string Remedy = "To keep them, write a .tif or .npy with -BitDepth 32.";
        return count == 0 ? null : new(
            "Clipping",
            $"{count:N0} values are clipped to the {format} range, by {lost / flux:P2} of the flux. {Remedy}",
            matters);
    }
}
