namespace ProxRepro.Imaging;

/// <summary>
/// The PSFs and masks of a batch, read and checked once, and what they decide: whether an input is an image or a
/// z-stack.
/// </summary>
internal sealed class BatchInputs
{
    private readonly BatchSettings settings;

    /// <summary>Whether the inputs are images, z-stacks, or null if each file must tell.</summary>
    private readonly bool? areVolumes;

    public BatchInputs(BatchSettings settings)
    {
        this.settings = settings;
        var stacks = settings.Psfs.Select(ReadVolumePsfs).ToArray();
        bool anyHasDepth = stacks.Any(stack => stack.Psfs.Length > 0);
        bool allHaveDepth = anyHasDepth && stacks.All(stack => stack.Psfs.Length > 0);
        bool mayBeColor = stacks.All(stack => stack.MayBeColor);
        if (!allHaveDepth && !mayBeColor)
        {
            throw new ArgumentException("Some PSFs have several planes and some have one. Give each channel a stack.");
        }

        areVolumes = settings.Volume.Microscope is not null || !mayBeColor ? true : allHaveDepth ? null : false;
        if (areVolumes is { } isVolume)
        {
            RequireSuitableSettings(isVolume);
        }

        VolumePsfs = [.. stacks.SelectMany(stack => stack.Psfs)];
        ImagePsfs = areVolumes == true ? [] : [.. settings.Psfs.Select(ReadImagePsf)];
        Masks = [.. settings.Masks.Select(
            mask => (MissingPixels.FromMask(mask.Read(), settings.InvertMask), mask.Name("mask")))];
    }

    /// <summary>One for all channels, or one for each.</summary>
    public VolumePsf[] VolumePsfs { get; }

    /// <summary>Each gives an observation its PSF.</summary>
    public Func<Observation, Observation>[] ImagePsfs { get; }

    /// <summary>The missing pixels, each with a name for messages.</summary>
    public (NdArray Missing, string Name)[] Masks { get; }

    /// <summary>A PSF of up to four planes is depth for a grey z-stack, and colour for a picture.</summary>
    public bool IsVolume(string path)
    {
        if (areVolumes is { } known)
        {
            return known;
        }

        using var file = new StackFile(path);
        bool isVolume = file.HasDepth && !file.MayBeColor && !settings.Fuse;
        RequireSuitableSettings(isVolume);
        return isVolume;
    }

    private void RequireSuitableSettings(bool isVolume)
    {
        var volume = settings.Volume;
        string? unsuited = isVolume
            ? settings.Fuse ? "`Fuse`"
                : settings.Psfs.Any(psf => psf.Blur is not null) ? "A blur that is given by its size"
                : settings.PsfOversampling is not null ? "`PsfOversampling`"
                : settings.Masks.Count > 1 ? "A second mask"
                : null
            : volume.VoxelSize is not null ? "`VoxelSize`"
                : volume.PsfVoxelSize is not null ? "`PsfVoxelSize`"
                : volume.MemoryLimit is not null ? "`MemoryLimit`"
                : settings.Like is { IsVolume: true } ? "The result given as `Like`"
                : null;
        if (unsuited is not null)
        {
            throw new ArgumentException(isVolume
                ? VolumeOptions.ForFlatImages(unsuited)
                : $"{unsuited} is for a volume. Give a PSF of several planes or `Microscope`, or leave it out.");
        }

        if (isVolume)
        {
            volume.Validate(settings.Options, hasPsf: settings.Psfs.Count > 0);
        }
        else if (ConflictForImages() is { } conflict)
        {
            throw new ArgumentException(conflict);
        }
    }

    private string? ConflictForImages() =>
        !settings.Fuse && Math.Max(settings.Psfs.Count, settings.Masks.Count) > 1
            ? "Several PSFs or masks need several views. Add `Fuse`."
        : settings.Options.EstimateBlur && settings.Psfs.Count > 0 ? SceneInspection.TwoPsfs
        : settings.PsfOversampling is not null && !settings.Psfs.Any(psf => psf.Blur is null)
            ? "`PsfOversampling` describes a PSF in a file or an array. Give one, or leave it out."
        : settings is { SavePsf: not null, Psfs.Count: 0, Options.EstimateBlur: false }
            ? "`SavePsf` has no PSF to save. Give a blur or use `EstimateBlur`, or leave it out."
        : null;

    private Func<Observation, Observation> ReadImagePsf(ImageSource source)
    {
        if (source.Blur is { } blur)
        {
            return seen =>
            {
                Workload.RequireRecoverable(blur.Spread, seen.Image.Shape);
                return seen with { Psf = blur.Psf.Value };
            };
        }

        // A PSF that cannot be used fails here, once and by name, and not for each image.
        var (values, stated) = source.ReadPsf();
        double? oversampling = settings.PsfOversampling ?? stated;
        PsfPreparation.ForImage(values, settings.Options, [], source.Name("PSF"), oversampling);
        return seen => seen with { Psf = values, PsfOversampling = oversampling };
    }

    /// <summary>One PSF for each channel of a source that has depth; none for a flat one.</summary>
    private (VolumePsf[] Psfs, bool MayBeColor) ReadVolumePsfs(ImageSource source)
    {
        VolumePsf Calibrated(NdArray values, ImageMetadata metadata) => new(
            values, VolumeOptions.SizeOr(settings.Volume.PsfVoxelSize, metadata.VoxelNanometres), source.Name("PSF"));
        if (source.Path is null)
        {
            return source.Values is { Shape.Planes: > 1 } array
                ? ([Calibrated(array, source.Metadata)], array.Shape.Planes <= StackFile.MostColors)
                : ([], true);
        }

        using var file = new StackFile(source.Path);
        return !file.HasDepth ? ([], true)
            : file.Volumes.Length > file.Volumes[0].Channels
                ? throw new ArgumentException(
                    $"{source.Name("PSF")} has several time points or series. Save one on its own.")
            : ([.. file.Volumes.Select(volume => Calibrated(file.Read(volume), volume.Metadata))], file.IsShallowArray);
    }
}
