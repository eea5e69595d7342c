namespace ProxRepro.Imaging;

/// <summary>
/// Restores files, as Restore-ProxImage does: images page by page, and z-stacks as volumes that need not fit in memory.
/// The outputs keep the format and the metadata of the inputs.
/// </summary>
public sealed class RestorationBatch
{
    private readonly BatchSettings settings;
    private readonly BatchInputs inputs;

    /// <summary>The files of the PSFs and masks.</summary>
    private readonly string[] aids;

    /// <summary>Checks the settings, and reads the PSFs and masks.</summary>
    /// <exception cref="ArgumentException">The settings contradict each other, or a PSF cannot be used.</exception>
    /// <exception cref="InvalidDataException">The file of a PSF or a mask is damaged.</exception>
    public RestorationBatch(BatchSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        settings.Options.Validate();
        if (settings.Like is not null)
        {
            RestorationChoices.RequireNoOverride(settings.Options);
        }

        this.settings = settings with { Options = settings.Options with { KeepsResidual = settings.KeepPictures } };
        inputs = new(this.settings);
        aids = [.. settings.Psfs.Concat(settings.Masks).Select(source => source.Path).OfType<string>()];
    }

    /// <summary>
    /// The jobs for some files: one for each, or one for all if they are fused. Among several, folders and the files of
    /// the PSFs and masks are passed over. Nothing is read or written yet.
    /// </summary>
    /// <exception cref="ArgumentException">Several images would go to one file.</exception>
    /// <exception cref="IOException">The file for the PSF is an input, or exists and may not be replaced.</exception>
    public IReadOnlyList<RestorationJob> Plan(params IReadOnlyList<string> paths) => Plan(paths, out _);

    /// <summary>The same, with the guard through which a caller can claim further outputs.</summary>
    internal RestorationJob[] Plan(IReadOnlyList<string> paths, out OutputGuard guard)
    {
        string[] images = [.. paths.Where(path => paths.Count == 1 || IsImage(path))];
        string[][] scenes = settings.Fuse && images.Length > 0 ? [images] : [.. images.Chunk(1)];
        if (scenes.Length > 1 && DestinationIsFile())
        {
            throw new ArgumentException(
                $"{scenes.Length} images cannot go to one file. Name a folder, ending in /, or use `Fuse`.");
        }

        var outputs = guard = new OutputGuard([.. paths, .. aids], settings.Overwrite);
        var psfFile = settings.SavePsf is { } psfPath && scenes.Length > 0
            ? new PsfFile(outputs.Claim(psfPath), settings.Overwrite)
            : null;
        return [.. scenes.Select(views => new RestorationJob(views, OutputOf(views[0]), outputs, (output, token) =>
            inputs.IsVolume(views[0])
                ? new StackJob(settings, inputs, token).Run(views[0], output, psfFile)
                : new ImageJob(settings, inputs, views).Run(output, psfFile, token)))];
    }

    private bool IsImage(string path) => !Directory.Exists(path) && !aids.Any(aid => OutputGuard.AreSame(aid, path));

    private bool DestinationIsFile() => settings.Destination is { } path
        && !Path.EndsInDirectorySeparator(path) && !Directory.Exists(path)
        && (File.Exists(path) || (Path.GetExtension(path) is ['.', var first, ..] && char.IsLetter(first)));

    private string OutputOf(string input)
    {
        string extension = ImageFile.Extension(input);
        return Path.GetFullPath(
            settings.Destination is not { } path ? $"{input[..^extension.Length]}.restored{extension}"
            : DestinationIsFile() ? path
            : Path.Combine(path, Path.GetFileName(input)));
    }
}
