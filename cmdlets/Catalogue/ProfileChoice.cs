namespace ProxRepro.Cmdlets;

/// <summary>The parameters that choose a profile.</summary>
internal static class ProfileChoice
{
    /// <summary>Null if none was chosen.</summary>
    public static Profile? From(bool halfSquare, double? huber, double? log) => (halfSquare, huber, log) switch
    {
        (false, null, null) => null,
        (true, null, null) => Profile.HalfSquare,
        (false, { } rho, null) => Profile.Huber(rho),
        (false, null, { } omega) => Profile.Log(omega),
        _ => throw new ArgumentException("Give only one of -HalfSquare, -Huber and -Log."),
    };
}
