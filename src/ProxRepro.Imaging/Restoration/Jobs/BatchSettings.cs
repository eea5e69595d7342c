namespace ProxRepro.Imaging;

/// <summary>What to do with each file of a <see cref="RestorationBatch"/>. The defaults denoise it.</summary>
public sealed record BatchSettings
{
    /// <summary>The choices for each image or volume. Its progress is that of the job that is running.</summary>
    public RestorationOptions Options { get; init; } = new();

    /// <summary>Those for z-stacks. With a microscope, or PSFs of several planes, the inputs are z-stacks.</summary>
    public VolumeOptions Volume { get; init; } = new();

    /// <summary>None, one, or one for each fused view or for each channel of a z-stack.</summary>
    public IReadOnlyList<ImageSource> Psfs { get; init; } = [];

    /// <summary>
    /// For an image, the pixels of a PSF along the side of one of its own. Null takes the OVERSAMP of a FITS PSF, or 1.
    /// </summary>
    public double? PsfOversampling { get; init; }

    /// <summary>Images that are white where pixels are missing: none, one, or one for each fused view.</summary>
    public IReadOnlyList<ImageSource> Masks { get; init; } = [];

    /// <summary>Takes the masks' black pixels as the missing ones.</summary>
    public bool InvertMask { get; init; }

    /// <summary>Takes all inputs as aligned views of one scene, and writes one image.</summary>
    public bool Fuse { get; init; }

    /// <summary>The choices of an earlier result, in place of new ones.</summary>
    public RestorationChoices? Like { get; init; }

    /// <summary>A file, or a folder, which is created. Null writes NAME.restored.EXT beside each input.</summary>
    public string? Destination { get; init; }

    /// <summary>Another sample format than the input's, without rescaling.</summary>
    public SampleFormat? Format { get; init; }

    /// <summary>Replaces existing files, unless they are inputs.</summary>
    public bool Overwrite { get; init; }

    /// <summary>A file for the PSFs, as they were used, of the first image or z-stack that is restored.</summary>
    public string? SavePsf { get; init; }

    /// <summary>Keeps with each result the pictures that a report shows.</summary>
    public bool KeepPictures { get; init; }
}
