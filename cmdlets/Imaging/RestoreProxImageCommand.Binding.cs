using ProxRepro.Imaging;
using static System.IO.Path;

namespace ProxRepro.Cmdlets;

// From the parameters to the settings of the library, which checks all that is not about their spelling.
public sealed partial class RestoreProxImageCommand
{
    private BatchSettings BindSettings()
    {
        NamedBlur[] named = [.. NamedBlurs()];
        if (Conflict(named.Length) is { } conflict)
        {
            throw new ArgumentException(conflict);
        }

        reportPath = Report is null ? null : FullPath(Report);
        return new()
        {
            Options = BindOptions(),
            Volume = BindVolumeOptions(),
            Psfs = [.. named.Select(blur => new ImageSource(blur)), .. Psf.Select(SourceOf)],
            PsfOversampling = PsfOversampling,
            Masks = [.. Mask.Select(SourceOf)],
            InvertMask = InvertMask,
            Fuse = Fuse,
            Like = Like?.Choices,
            Destination = Destination is null ? null
                : FullPath(Destination) + (EndsInDirectorySeparator(Destination) ? $"{DirectorySeparatorChar}" : ""),
            Format = ParameterNames.FormatOf(BitDepth),
            Overwrite = Force,
            SavePsf = SavePsf is null ? null : FullPath(SavePsf),
            KeepPictures = Report is not null,
        };
    }

    private RestorationOptions BindOptions() => new()
    {
        NoiseModel = NoiseModel,
        Prior = Prior,
        Quick = Quick,
        EstimateBlur = EstimateBlur,
        Noise = Noise,
        Weight = Weight,
        Curvature = Curvature,
        Tolerance = Tolerance,
        MaxIterations = MaxIterations,
        Threads = Threads,
        Offset = Offset,
        Saturation = Saturation,
        Encoding = Encoding,
        Channels = Channels,
        CenterPsf = CenterPsf,
        Skip = Skip,
        Progress = fraction => showProgress?.Invoke(fraction),
    };

    private VolumeOptions BindVolumeOptions() => new()
    {
        Microscope = !Widefield && !Confocal ? null : new()
        {
            IsConfocal = Confocal,
            NumericalAperture = NumericalAperture,
            RefractiveIndex = RefractiveIndex,
            Wavelengths = Wavelength,
            ExcitationWavelengths = ExcitationWavelength,
            Pinhole = Pinhole ?? 1,
        },
        VoxelSize = VoxelSize,
        PsfVoxelSize = PsfVoxelSize,
        MemoryLimit = MemoryLimit,
    };

    private IEnumerable<NamedBlur> NamedBlurs() => new[]
    {
        GaussianBlur is { } deviation ? NamedBlur.Gaussian(deviation) : null,
        BoxBlur is { } sides ? NamedBlur.Box(sides[0], sides[^1]) : null,
        DiscBlur is { } radius ? NamedBlur.Disc(radius) : null,
        MotionBlur is { } length ? NamedBlur.Motion(length, Angle ?? 0) : null,
    }.OfType<NamedBlur>();

    /// <summary>
    /// Several parameters stand for one setting, and these are the ways in which they cannot be combined.
    /// </summary>
    private string? Conflict(int namedBlurs) =>
        namedBlurs + Math.Min(Psf.Length, 1) > 1 ? "Give one of -Psf and the -…Blur parameters."
        : Angle is not null && MotionBlur is null ? "-Angle is the direction of -MotionBlur. Give its length too."
        : Widefield && Confocal ? "Give one of -Widefield and -Confocal."
        : !Widefield && !Confocal
            && Given(nameof(NumericalAperture), nameof(RefractiveIndex), nameof(Wavelength)) is { } optics
            ? $"-{optics} describes a microscope. Add -Widefield or -Confocal."
        : !Confocal && Given(nameof(ExcitationWavelength), nameof(Pinhole)) is { } confocal
            ? $"-{confocal} is for a confocal microscope. Give -Confocal, or leave it out."
        : null;

    /// <summary>The first of some parameters that was given a value.</summary>
    private string? Given(params string[] names) =>
        Array.Find(names, name => MyInvocation.BoundParameters.GetValueOrDefault(name) is not null);

    private ImageSource SourceOf(object argument)
    {
        if (PathOf(argument) is { } path)
        {
            return new(path);
        }

        var array = ArrayArgumentAttribute.Convert(argument);
        return new(array) { Metadata = ImportedArrays.SourceOf(array)?[0].Metadata ?? new() };
    }
}
