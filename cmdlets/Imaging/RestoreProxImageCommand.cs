using System.Management.Automation;
using ProxRepro.Imaging;
using static System.IO.Path;

namespace ProxRepro.Cmdlets;

/// <summary>Deblurs, denoises, fills in or fuses images, with no parameters to tune.</summary>
/// <remarks>
/// <para>Give a PSF or the size of a blur to deblur, a mask to fill in pixels, or neither to denoise. The noise is
/// estimated and the weight is picked for each image; both are reported, and either can be given instead. The scene
/// beyond the frame is solved for too, so the edges do not ring.</para>
/// <para>The output keeps the input's size, channels, alpha, pages, bit depth and units. In a batch, a bad file is a
/// non-terminating error, and folders and the PSF and mask files are passed over.</para>
/// </remarks>
/// <example>
/// <para>Deblur with a measured PSF, and compare with the truth.</para>
/// <code>
/// Restore-ProxImage blurred.png -Psf psf.npy -Destination sharp.png | Measure-ProxImage -Reference sharp-original.png
/// </code>
/// </example>
/// <example>
/// <para>Deblur a folder of micrographs.</para>
/// <code>Get-ChildItem *.tif | Restore-ProxImage -Psf psf.tif -Destination restored</code>
/// </example>
/// <example>
/// <para>Undo a motion blur, fill in the pixels that a mask marks, and write blurred.restored.png.</para>
/// <code>Restore-ProxImage blurred.png -MotionBlur 5 -Angle 30 -Mask mask.png</code>
/// </example>
/// <example>
/// <para>Fuse two views that each have their own PSF.</para>
/// <code>Restore-ProxImage a.tif, b.tif -Fuse -Psf psf.tif, psf.npy -Destination fused.tif</code>
/// </example>
[Cmdlet(VerbsData.Restore, "ProxImage", DefaultParameterSetName = PathSet, SupportsShouldProcess = true)]
[OutputType(typeof(RestoredImage))]
public sealed partial class RestoreProxImageCommand : ImageFileCmdlet
{
    private readonly List<string> inputs = [], aids = [];
    private NdArray[] psfs = [];
    private (NdArray Missing, string Name)[] masks = [];
    private RestorationOptions? options;

    private protected override void Process()
    {
        if (options is null)
        {
            ReadSettings();
        }

        inputs.AddRange(InputFiles());
    }

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        // Nothing is written until all inputs are known, so that no result can replace or become a later input.
        string[] files = inputs.Count == 1 ? [.. inputs] : [.. inputs.Where(IsImage)];
        string[][] jobs = Fuse && files.Length > 0 ? [files] : [.. files.Chunk(1)];
        if (jobs.Length > 1 && DestinationIsFile())
        {
            var error = new ArgumentException(
                $"{jobs.Length} images cannot go to one file. Name a folder, ending in /, or use -Fuse.");
            ThrowTerminatingError(new(error, nameof(Destination), ErrorCategory.InvalidArgument, Destination));
        }

        var guard = new OutputGuard([.. inputs, .. aids], Force);
        using var bar = new ProgressBar(this, "Restoring images");
        foreach (var (index, views) in jobs.Index())
        {
            void Show(double fraction)
            {
                if (bar.IsDue)
                {
                    string status = $"{GetFileName(views[0])} ({index + 1} of {jobs.Length})";
                    bar.Show(status, (index + fraction) / jobs.Length);
                }
            }

            ProcessItem(views[0], () => Restore(views, guard, Show));
        }
    }

    private void ReadSettings()
    {
        NdArray?[] named =
        [
            GaussianBlur is { } deviation ? PointSpread.Gaussian(deviation) : null,
            BoxBlur is { } sides ? PointSpread.Box(sides[0], sides[^1]) : null,
            DiscBlur is { } radius ? PointSpread.Disc(radius) : null,
            MotionBlur is { } length ? PointSpread.Motion(length, Angle ?? 0) : null,
        ];
        psfs = [.. named.OfType<NdArray>()];
        string? conflict = psfs.Length + Math.Min(Psf.Length, 1) > 1 ? "Give one of -Psf and the -…Blur parameters."
            : Angle is not null && MotionBlur is null ? "-Angle is the direction of -MotionBlur. Give its length too."
            : !Fuse && Math.Max(Psf.Length, Mask.Length) > 1 ? "Several PSFs or masks need several views. Add -Fuse."
            : null;
        if (conflict is not null)
        {
            throw new ArgumentException(conflict);
        }

        psfs = [.. psfs, .. Psf.Select(psf => ReadAid(psf, "PSF"))
            .Select(aid => PointSpread.Normalize(aid.Values, aid.Name))];
        masks = [.. Mask.Select(mask => ReadAid(mask, "mask"))
            .Select(aid => (MissingPixels.FromMask(aid.Values, InvertMask), aid.Name))];
        options = new RestorationOptions
        {
            NoiseModel = NoiseModel,
            Prior = Prior,
            Noise = Noise,
            Weight = Weight,
            Curvature = Curvature,
            Tolerance = Tolerance,
            MaxIterations = MaxIterations,
            Threads = Threads,
        };
        options.Validate();
    }

    private (NdArray Values, string Name) ReadAid(object argument, string role)
    {
        var (image, path) = ReadArgument(argument);
        aids.AddRange(path is null ? [] : [path]);
        return (image.Pixels, path is null ? $"The {role}" : $"The {role} '{path}'");
    }

    private bool IsImage(string path)
    {
        bool isImage = !Directory.Exists(path) && !aids.Any(aid => OutputGuard.AreSame(aid, path));
        if (!isImage)
        {
            WriteVerbose($"Passing over '{path}': it is a folder, a PSF or a mask.");
        }

        return isImage;
    }

    private bool DestinationIsFile() => Destination is not null && !EndsInDirectorySeparator(Destination)
        && !Directory.Exists(FullPath(Destination))
        && (File.Exists(FullPath(Destination))
            || (GetExtension(Destination) is ['.', var first, ..] && char.IsLetter(first)));

    private void Restore(string[] views, OutputGuard guard, Action<double> progress)
    {
        string output = Destination is null ? ChangeExtension(views[0], "restored" + GetExtension(views[0]))
            : DestinationIsFile() ? FullPath(Destination)
            : Combine(FullPath(Destination), GetFileName(views[0]));
        guard.Claim(output);
        if (!ShouldProcess(string.Join(", ", views), $"Restore to {output}"))
        {
            return;
        }

        var job = new FileRestoration(views, psfs, masks, options! with { Progress = progress });
        var results = job.Run(output, BitDepths.ToFormat(BitDepth), Force, PipelineStopToken);
        foreach (var (index, (page, result)) in results.Index())
        {
            if (BitDepth is not null && BitDepths.Warning(output, page) is { } warning)
            {
                WriteWarning(warning);
            }

            WriteObject(new RestoredImage
            {
                SourcePath = views,
                RestoredPath = output,
                Page = index + 1,
                Noise = result.Noise,
                Weight = result.Weight,
                Curvature = result.Curvature,
                Iterations = result.Iterations,
                Seconds = result.Seconds,
                StopReason = result.StopReason,
            });
        }
    }
}
