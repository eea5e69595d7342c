namespace ProxRepro.Imaging;

/// <summary>One channel of a JPEG frame, and what the scans so far have said of it.</summary>
/// <param name="Id">Its name in the headers of scans.</param>
/// <param name="Across">Its blocks side by side in one coding unit.</param>
/// <param name="Down">Its blocks above one another in one coding unit.</param>
internal sealed record JpegComponent(int Id, int Across, int Down)
{
    /// <summary>A bit for each of the 64 coefficients that has been sent in full.</summary>
    public ulong Finished { get; set; }

    /// <summary>For each block of a progressive frame, a bit for each coefficient that is not zero.</summary>
    public ulong[]? NonZero { get; set; }
}
