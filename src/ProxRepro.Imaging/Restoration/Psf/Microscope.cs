using ProxRepro.Engine.Kernels;
using static System.FormattableString;

namespace ProxRepro.Imaging;

/// <summary>
/// A fluorescence microscope, from which a PSF is computed. In a batch, what is left out comes from each file.
/// </summary>
public sealed record Microscope
{
    /// <summary>
    /// Common dyes are excited at about this share of the wavelength that they emit, as 488 for 525 nm.
    /// </summary>
    private const double StokesRatio = 0.93;

    /// <summary>In units of λ/NA. A wider pixel is over four Airy discs across, and points to a wrong unit.</summary>
    private const double WidestPixel = 5;

    /// <summary>Whether it scans a point and has a pinhole; otherwise it is a widefield microscope.</summary>
    public bool IsConfocal { get; init; }

    /// <summary>That of the objective.</summary>
    public double? NumericalAperture { get; init; }

    /// <summary>That of the immersion medium.</summary>
    public double? RefractiveIndex { get; init; }

    /// <summary>The emission in nanometres: one for all channels, or one for each.</summary>
    public IReadOnlyList<double> Wavelengths { get; init; } = [];

    /// <summary>The laser of a confocal microscope, likewise. Without it, 93% of the emission.</summary>
    public IReadOnlyList<double> ExcitationWavelengths { get; init; } = [];

    /// <summary>The diameter of the pinhole, in Airy units.</summary>
    public double Pinhole { get; init; } = 1;

    /// <summary>The PSF for a volume of one channel, at its voxel size in nanometres.</summary>
    internal NdArray Psf(Voxel volume, double?[] voxel, List<Finding> findings)
    {
        static double? Only(IReadOnlyList<double> wavelengths) => wavelengths.Count <= 1
            ? wavelengths.Cast<double?>().FirstOrDefault()
            : throw new ArgumentException("A volume is one channel. Give it one wavelength.");
        double? aperture = NumericalAperture, index = RefractiveIndex, emission = Only(Wavelengths);
        (string Name, double? Value)[] needed =
        [
            ("`NumericalAperture`", aperture), ("`Wavelengths`", emission), ("`RefractiveIndex`", index),
            ("`VoxelSize`", voxel[0] * voxel[1] * voxel[2]),
        ];
        if (needed.Where(each => each.Value is null).Select(each => each.Name).ToArray() is [_, ..] missing)
        {
            throw new ArgumentException($"Some of the optics are not stated. Give {string.Join(", ", missing)}.");
        }

        var objective = new Objective(aperture!.Value, index!.Value);
        double light = emission!.Value;
        double excitation = IsConfocal ? Only(ExcitationWavelengths) ?? StokesRatio * light : light;
        double[] size = [.. voxel.Select(length => length!.Value)];
        Validate(objective, light, excitation, size);
        string kind = IsConfocal ? Invariant($"confocal PSF (pinhole {Pinhole:G3}, excitation {excitation:F0} nm)")
            : "widefield PSF";
        findings.Add(new("Psf", $"A {kind} was computed for NA {aperture:G4}, {light:F0} nm, {(
            Invariant($"index {index:G4} and voxels of {size[0]:G4}×{size[1]:G4}×{size[2]:G4} nm."))}"));
        var radius = objective.PsfRadius(light, size, volume);
        return IsConfocal
            ? objective.Confocal(excitation, light, Pinhole, size, radius)
            : objective.Widefield(light, size, radius);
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
                    + "Check the file's calibration, or give `VoxelSize` in nanometres."
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }
    }
}
