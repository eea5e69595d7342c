using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>What a user says of a fluorescence microscope. What is left null comes from the file.</summary>
/// <param name="IsConfocal">Whether it scans a point and has a pinhole, or is a widefield one.</param>
internal sealed record Microscope(bool IsConfocal)
{
    /// <summary>Common dyes are excited at about this share of the wavelength that they emit.</summary>
    private const double StokesRatio = 0.93;

    /// <summary>The most wavelengths over the aperture that a pixel may span. The Airy disc spans 1.22.</summary>
    private const double WidestPixel = 5;

    public double? NumericalAperture { get; init; }

    public double? RefractiveIndex { get; init; }

    /// <summary>The emission in nanometres: one for all channels, one for each, or none.</summary>
    public double[] Wavelengths { get; init; } = [];

    /// <summary>Likewise.</summary>
    public double[] ExcitationWavelengths { get; init; } = [];

    /// <summary>The diameter of the pinhole, in Airy units.</summary>
    public double Pinhole { get; init; } = 1;

    /// <summary>The PSF of a volume, at its voxel size in nanometres.</summary>
    public NdArray Psf(StackVolume volume, double?[] voxel, List<Finding> findings)
    {
        var (file, stain) = (volume.Metadata, volume.Metadata.Channel(volume.Channel));
        double? Pick(double[] values, string name) => values.Length > 0 ? volume.OwnOf(values, name) : null;
        double? aperture = NumericalAperture ?? file.NumericalAperture, index = RefractiveIndex ?? file.RefractiveIndex;
        double? emission = Pick(Wavelengths, "wavelengths") ?? stain.Wavelength;
        (string Name, double? Value)[] needed =
        [
            ("-NumericalAperture", aperture), ("-Wavelength", emission), ("-RefractiveIndex", index),
            ("-VoxelSize", voxel[0] * voxel[1] * voxel[2]),
        ];
        if (needed.Where(each => each.Value is null).Select(each => each.Name).ToArray() is [_, ..] missing)
        {
            throw new ArgumentException($"The file does not state all its optics. Give {string.Join(", ", missing)}.");
        }

        var objective = new Objective(aperture!.Value, index!.Value);
        double light = emission!.Value, excitation = !IsConfocal ? light
            : Pick(ExcitationWavelengths, "excitation wavelengths") ?? stain.ExcitationWavelength
                ?? StokesRatio * light;
        double[] size = [.. voxel.Select(length => length!.Value)];
        Validate(objective, light, excitation, size);
        string kind = IsConfocal ? Invariant($"confocal PSF (pinhole {Pinhole:G3}, excitation {excitation:F0} nm)")
            : "widefield PSF";
        findings.Add(new("Psf", $"A {kind} was computed for NA {aperture:G4}, {light:F0} nm, {(
            Invariant($"index {index:G4} and voxels of {size[0]:G4}×{size[1]:G4}×{size[2]:G4} nm."))}"));
        var reach = objective.Reach(light, size, volume.Size);
        return IsConfocal
            ? objective.Confocal(excitation, light, Pinhole, size, reach)
            : objective.Widefield(light, size, reach);
    }

    private void Validate(Objective objective, double emission, double excitation, double[] voxel)
    {
        var (aperture, index) = objective;
        string? fault = index is not (>= 1 and <= 2)
                ? Invariant($"The refractive index is {index}. Give 1 for air, 1.33 for water or 1.515 for oil.")
            : !(aperture >= 0.01 && aperture < index)
                ? Invariant($"The numerical aperture, {aperture}, must lie between 0.01 and the refractive index, ")
                    + Invariant($"{index}. Check both against the objective.")
            : new[] { emission, excitation }.Any(wavelength => wavelength is not (>= 200 and <= 2000))
                ? "A wavelength must lie between 200 and 2000. Give it in nanometres."
            : Pinhole is not (> 0 and <= 10) ? "The pinhole must lie above 0 and at most at 10. Give it in Airy units."
            : voxel[1..].Max() > WidestPixel * emission / aperture
                ? Invariant($"Pixels of {voxel[1..].Max():G4} nm are far wider than the blur of these optics. ")
                    + "Check the file's calibration, or give -VoxelSize in nanometres."
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }
    }
}
