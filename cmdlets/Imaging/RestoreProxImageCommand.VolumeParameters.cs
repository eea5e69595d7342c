using System.Management.Automation;

namespace ProxRepro.Cmdlets;

// What only a z-stack takes.
public sealed partial class RestoreProxImageCommand
{
    /// <summary>
    /// Restores a z-stack with the PSF of a widefield fluorescence microscope, computed from its optics.
    /// </summary>
    [Parameter]
    public SwitchParameter Widefield { get; set; }

    /// <summary>Restores a z-stack with the PSF of a confocal microscope, computed from its optics.</summary>
    [Parameter]
    public SwitchParameter Confocal { get; set; }

    /// <summary>The objective's numerical aperture, in place of the file's.</summary>
    [Parameter]
    public double? NumericalAperture { get; set; }

    /// <summary>
    /// The refractive index of the immersion medium, in place of the file's: 1.33 for water, 1.515 for oil.
    /// </summary>
    [Parameter]
    public double? RefractiveIndex { get; set; }

    /// <summary>The emission wavelength in nanometres, in place of the file's: one, or one for each channel.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Wavelength { get; set; } = [];

    /// <summary>
    /// With -Confocal, the laser's wavelength, likewise. Without it or the file's, 93% of the emission.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] ExcitationWavelength { get; set; } = [];

    /// <summary>With -Confocal, the diameter of the pinhole in Airy units; 1 by default.</summary>
    [Parameter]
    public double? Pinhole { get; set; }

    /// <summary>
    /// The depth, height and width of a voxel in nanometres, in place of the file's. The output states it.
    /// </summary>
    [Parameter]
    [ValidateCount(3, 3)]
    public double[]? VoxelSize { get; set; }

    /// <summary>
    /// The same for a -Psf of several planes, which is resampled if its voxels differ from the stack's.
    /// </summary>
    [Parameter]
    [ValidateCount(3, 3)]
    public double[]? PsfVoxelSize { get; set; }

    /// <summary>
    /// The memory that a z-stack may take beyond PowerShell's own, such as 4GB; 1500MB by default. A larger volume is
    /// solved in tiles.
    /// </summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public long? MemoryLimit { get; set; }
}
