using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

// What only a z-stack takes.
public sealed partial class RestoreProxImageCommand
{
    private VolumeOptions? volumeOptions;

    /// <summary>Whether the PSFs have so few planes that, for a picture, those are colours.</summary>
    private bool psfsMayBeColor;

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
    /// A .tif, .fits or .npy file to write with the PSF of a z-stack as it is used; in a batch, that of the first.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SavePsf { get; set; }

    /// <summary>
    /// The memory that a z-stack may take beyond PowerShell's own, such as 4GB; 1500MB by default. A larger volume is
    /// solved in tiles.
    /// </summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public long? MemoryLimit { get; set; }

    private bool MayBeFlat => volumeOptions is null || psfsMayBeColor;

    /// <summary>Sets <see cref="volumeOptions"/> if optics or a PSF of several planes are given.</summary>
    private void ReadVolumeSettings()
    {
        var stacks = Array.ConvertAll(Psf, ReadVolumePsfs);
        bool hasOptics = Widefield || Confocal, hasStacks = stacks.Any(stack => stack.Psfs.Length > 0);
        psfsMayBeColor = hasStacks && stacks.All(stack => stack.MayBeColor);
        string? conflict = Widefield && Confocal ? "Give one of -Widefield and -Confocal."
            : hasOptics && Given(nameof(Psf), nameof(PsfVoxelSize), nameof(CenterPsf)) is { } measured
                ? $"{measured} is for a measured PSF, and -Widefield and -Confocal compute one. Leave one out."
            : !hasOptics && Given(nameof(NumericalAperture), nameof(RefractiveIndex), nameof(Wavelength)) is { } optics
                ? $"{optics} describes a microscope. Add -Widefield or -Confocal."
            : !Confocal && Given(nameof(ExcitationWavelength), nameof(Pinhole)) is { } confocal
                ? $"{confocal} is for a confocal microscope. Give -Confocal, or leave it out."
            : hasStacks && !psfsMayBeColor && stacks.Any(stack => stack.Psfs.Length == 0)
                ? "Some PSFs have several planes and some have one. Give each channel a stack."
            : (VoxelSize ?? []).Concat(PsfVoxelSize ?? [])
                .Any(size => size is not (>= VolumeOptions.SmallestVoxel and < 1e9))
                ? "A voxel size is the depth, height and width in nanometres, as in -VoxelSize 300, 130, 130."
            : null;
        volumeOptions = conflict is not null ? throw new ArgumentException(conflict)
            : !hasOptics && !(hasStacks && stacks.All(stack => stack.Psfs.Length > 0)) ? null
            : new()
            {
                Psfs = [.. stacks.SelectMany(stack => stack.Psfs)],
                Microscope = !hasOptics ? null : new(Confocal)
                {
                    NumericalAperture = NumericalAperture,
                    RefractiveIndex = RefractiveIndex,
                    Wavelengths = Wavelength,
                    ExcitationWavelengths = ExcitationWavelength,
                    Pinhole = Pinhole ?? 1,
                },
                VoxelSize = VoxelSize,
                MemoryLimit = MemoryLimit,
                PsfDestination = SavePsf is null ? null : (FullPath(SavePsf), Force),
            };
        if (!psfsMayBeColor)
        {
            RequireSuitableOptions(volumeOptions is not null);
        }
    }

    private bool IsVolume(string path)
    {
        if (!psfsMayBeColor)
        {
            return volumeOptions is not null;
        }

        using var file = new StackFile(path);
        bool isVolume = volumeOptions is not null && file.HasDepth && !file.MayBeColor && !Fuse;
        RequireSuitableOptions(isVolume);
        return isVolume;
    }

    private void RequireSuitableOptions(bool isVolume)
    {
        string? unsuited = !isVolume
            ? Given(nameof(VoxelSize), nameof(PsfVoxelSize), nameof(SavePsf), nameof(MemoryLimit))
                ?? (Like?.Channel is null ? null : "The result given as -Like")
            : Given(nameof(Fuse), nameof(GaussianBlur), nameof(BoxBlur), nameof(DiscBlur), nameof(MotionBlur))
                ?? (Mask.Length > 1 ? "A second -Mask"
                    : Prior is ImagePrior.Wavelet or ImagePrior.Nonlocal ? $"-Prior {Prior}"
                    : Encoding == LightEncoding.Srgb ? "-Encoding Srgb"
                    : Channels == ChannelTreatment.Color ? "-Channels Color"
                    : null);
        string? conflict = (unsuited, isVolume) switch
        {
            (not null, true) => $"{unsuited} is for flat images, and makes no sense for a volume. Leave it out.",
            (not null, false) =>
                $"{unsuited} is for a volume. Give a -Psf of several planes, -Widefield or -Confocal, or leave it out.",
            (null, false) when !Fuse && Math.Max(Psf.Length, Mask.Length) > 1 =>
                "Several PSFs or masks need several views. Add -Fuse.",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new ArgumentException(conflict);
        }
    }

    /// <summary>The first of some parameters that was given, and is not a switch that is off.</summary>
    private string? Given(params string[] names) => names
        .Where(name => MyInvocation.BoundParameters.TryGetValue(name, out object? value)
            && value is not (null or SwitchParameter { IsPresent: false }))
        .Select(name => $"-{name}")
        .FirstOrDefault();

    /// <summary>One PSF for each channel of an argument that has depth; none for a flat one.</summary>
    private (VolumePsf[] Psfs, bool MayBeColor) ReadVolumePsfs(object argument)
    {
        double?[]? size = PsfVoxelSize is null ? null : [.. PsfVoxelSize];
        if (PathOf(argument) is not { } path)
        {
            var array = ArrayArgumentAttribute.Convert(argument);
            var own = ImportedArrays.SourceOf(array)?[0].Metadata.Nanometres ?? default;
            return array.Shape.Planes == 1
                ? ([], true)
                : ([new(array, size ?? [own.Depth, own.Height, own.Width], "The PSF")],
                    array.Shape.Planes <= StackFile.MostColors);
        }

        using var file = new StackFile(path);
        if (!file.HasDepth)
        {
            return ([], true);
        }

        aids.Add(path);
        return file.Volumes.Length > file.Volumes[0].Channels
            ? throw new ArgumentException($"The PSF '{path}' has several time points or series. Save one on its own.")
            : ([.. file.Volumes.Select(volume =>
                new VolumePsf(file.Read(volume), size ?? volume.VoxelSize, $"The PSF '{path}'"))],
                file.IsShallowArray);
    }

    /// <summary>The options for the next stack; the first is the one whose PSF is saved.</summary>
    private VolumeOptions NextVolumeOptions(OutputGuard guard)
    {
        var next = volumeOptions!;
        if (next.PsfDestination is var (path, _))
        {
            guard.Claim(path);
            volumeOptions = next with { PsfDestination = null };
        }

        return next;
    }
}
