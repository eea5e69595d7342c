using System.Text.RegularExpressions;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Translates between the parameters of the imaging cmdlets and the options of the library.</summary>
internal static partial class ParameterNames
{
    /// <summary>The options whose parameters are named otherwise.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        [nameof(BatchSettings.Psfs)] = "-Psf",
        [nameof(BatchSettings.Overwrite)] = "-Force",
        [$"{nameof(BatchSettings.Format)} = {nameof(SampleFormat.SinglePrecision)}"] = "-BitDepth 32",
        [nameof(VolumeOptions.Microscope)] = "-Widefield or -Confocal",
        [nameof(Microscope.Wavelengths)] = "-Wavelength",
    };

    /// <summary>The format that -BitDepth stands for.</summary>
    public static SampleFormat? FormatOf(int? bitDepth) => bitDepth is { } bits
        ? new SampleFormat(bits > 16 ? SampleKind.FloatingPoint : SampleKind.UnsignedInteger, bits)
        : null;

    /// <summary>A message of the library with parameters for its options: -Skip Sky for `Skip = Sky`.</summary>
    public static string Translate(string message) => Option().Replace(message, match =>
        Renamed.GetValueOrDefault(match.Value.Trim('`'))
        ?? (typeof(RestoreProxImageCommand).GetProperty(match.Groups["name"].Value) is null
            ? match.Value
            : $"-{match.Groups["name"]} {match.Groups["value"]}".TrimEnd()));

    [GeneratedRegex(@"`(?<name>[A-Z]\w+)( = (?<value>\w+))?`")]
    private static partial Regex Option();
}
