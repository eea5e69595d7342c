using System.Management.Automation;
using ProxRepro.Imaging;
using ProxRepro.Reporting;
using static System.IO.Path;

namespace ProxRepro.Cmdlets;

/// <summary>Deblurs, denoises, fills in or fuses images, with no parameters to tune.</summary>
/// <remarks>
/// <para>Give a PSF or the size of a blur to deblur, a mask to fill in pixels, or neither to denoise. The noise is
/// estimated and the weight is picked for each image; both are reported, and either can be given instead. The scene
/// beyond the frame is solved for too, so the edges do not ring.</para>
/// <para>The input is inspected first: a measured PSF is cleaned; outliers, NaN and a fill at the border are left out;
/// saturated pixels count as lower bounds; and an sRGB picture is restored in linear light. The result's Findings say
/// what was done, and what could not be put right is a warning.</para>
/// <para>A PSF of several planes, -Widefield or -Confocal makes the input a z-stack. Each channel and time point is
/// then restored as a volume, in tiles that fit -MemoryLimit, and the calibration is kept.</para>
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
/// <para>See what was found, write a page that shows it, and treat another image alike.</para>
/// <code>
/// $first = Restore-ProxImage a.tif -Psf psf.tif -Report report.html
/// $first.Findings
/// Restore-ProxImage b.tif -Psf psf.tif -Like $first
/// </code>
/// </example>
/// <example>
/// <para>Fuse two views that each have their own PSF.</para>
/// <code>Restore-ProxImage a.tif, b.tif -Fuse -Psf psf.tif, psf.npy -Destination fused.tif</code>
/// </example>
/// <example>
/// <para>Deconvolve a z-stack from its optics, in nanometres, and keep the PSF for the next one.</para>
/// <code>
/// $optics = @{ NumericalAperture = 1.45; Wavelength = 461; RefractiveIndex = 1.512; VoxelSize = 300, 130, 130 }
/// Restore-ProxImage stack.tiff -Widefield @optics -SavePsf computed.tif
/// </code>
/// </example>
[Cmdlet(VerbsData.Restore, "ProxImage", DefaultParameterSetName = PathSet, SupportsShouldProcess = true)]
[OutputType(typeof(RestoredImage))]
public sealed partial class RestoreProxImageCommand : ImageFileCmdlet
{
    private readonly List<string> inputs = [], aids = [];
    private Func<Shape, NdArray>[] psfs = [];
    private (NdArray Missing, string Name)[] masks = [];
    private RestorationOptions? options;
    private RestorationReport? report;
    private string? destination, reportPath;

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
        if (Report is not null && jobs.Length > 0)
        {
            ProcessItem(Report, () =>
            {
                guard.Claim(reportPath!);
                report = new RestorationReport();
            });
            if (report is null)
            {
                return;
            }
        }

        using var bar = new ProgressBar(this, "Restoring images", foretells: true);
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

        if (report is { IsEmpty: false })
        {
            ProcessItem(Report!, () => report.Save(reportPath!));
        }
    }

    private void ReadSettings()
    {
        destination = Destination is null ? null : FullPath(Destination);
        reportPath = Report is null ? null : FullPath(Report);

        // A uniform stretch of length l has a deviation of l/√12.
        double uniform = Math.Sqrt(1.0 / 12);
        var (sine, cosine) = double.SinCosPi((Angle ?? 0) / 180);
        Func<Shape, NdArray>?[] named =
        [
            GaussianBlur is { } width ? Named(() => PointSpread.Gaussian(width), width, width) : null,
            BoxBlur is { } sides
                ? Named(() => PointSpread.Box(sides[0], sides[^1]), uniform * sides[0], uniform * sides[^1])
                : null,
            DiscBlur is { } radius ? Named(() => PointSpread.Disc(radius), radius / 2, radius / 2) : null,
            MotionBlur is { } length
                ? Named(
                    () => PointSpread.Motion(length, Angle ?? 0),
                    uniform * length * Math.Abs(sine),
                    uniform * length * Math.Abs(cosine))
                : null,
        ];
        psfs = [.. named.OfType<Func<Shape, NdArray>>()];
        string? conflict = psfs.Length + Math.Min(Psf.Length, 1) > 1 ? "Give one of -Psf and the -…Blur parameters."
            : Angle is not null && MotionBlur is null ? "-Angle is the direction of -MotionBlur. Give its length too."
            : Quick && (Prior == ImagePrior.Nonlocal || Like?.Prior == ImagePrior.Nonlocal)
                ? "-Quick leaves out the nonlocal prior, which -Prior or -Like asks for. Give one or the other."
            : Like is not null && (Noise ?? Weight ?? Curvature ?? Offset) is not null
                ? "-Like brings its own noise and weight. Leave out -Noise, -Offset, -Weight and -Curvature, or -Like."
            : null;
        if (conflict is not null)
        {
            throw new ArgumentException(conflict);
        }

        masks = [.. Mask.Select(mask => ReadAid(mask, "mask"))
            .Select(aid => (MissingPixels.FromMask(aid.Values, InvertMask), aid.Name))];
        options = new RestorationOptions
        {
            NoiseModel = NoiseModel,
            Prior = Quick && Prior == ImagePrior.Auto ? ImagePrior.SecondOrderTV : Prior,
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
            Like = Like?.Choices,
            KeepsResidual = Report is not null,
        };
        options.Validate();
        ReadVolumeSettings();
        foreach (var (values, name) in (MayBeFlat ? Psf : []).Select(psf => ReadAid(psf, "PSF")))
        {
            // A PSF that cannot be used fails here, once and by name, and not for each image.
            Inspector.PreparePsf(values, options, [], name);
            psfs = [.. psfs, _ => values];
        }
    }

    /// <summary>A named blur, which is made only for an image of which it leaves something.</summary>
    private static Func<Shape, NdArray> Named(Func<NdArray> make, double spreadDown, double spreadAcross)
    {
        // An invalid size fails now; a large one is not built yet.
        var psf = new Lazy<NdArray>(make);
        _ = Math.Min(spreadDown, spreadAcross) > 8 ? null : psf.Value;
        return shape =>
        {
            Workload.RequireRecoverable([spreadDown, spreadAcross], shape);
            return psf.Value;
        };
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
        && !Directory.Exists(destination!)
        && (File.Exists(destination!)
            || (GetExtension(Destination) is ['.', var first, ..] && char.IsLetter(first)));

    private void Restore(string[] views, OutputGuard guard, Action<double> progress)
    {
        string extension = ImageFile.Extension(views[0]);
        string output = Destination is null ? $"{views[0][..^extension.Length]}.restored{extension}"
            : DestinationIsFile() ? destination!
            : Combine(destination!, GetFileName(views[0]));
        guard.Claim(output);
        if (!ShouldProcess(string.Join(", ", views), $"Restore to {output}"))
        {
            return;
        }

        var (settings, format) = (options! with { Progress = progress }, BitDepths.ToFormat(BitDepth));
        var results = IsVolume(views[0])
            ? new StackRestoration(
                views[0], masks.FirstOrDefault(), settings, NextVolumeOptions(guard), PipelineStopToken)
                .Run(output, format, Force)
            : new FileRestoration(views, psfs, masks, settings).Run(output, format, Force, PipelineStopToken);
        foreach (var (index, restored) in results.Index())
        {
            var (_, page, result, findings) = restored;
            var volume = restored.Volume;
            string name = GetFileName(views[0]) + (results.Count > 1 ? $", {volume?.Name ?? $"page {index + 1}"}" : "");
            report?.Add(name, restored);
            foreach (var finding in findings)
            {
                (finding.IsWarning ? (Action<string>)WriteWarning : WriteVerbose)($"{name}: {finding}");
            }

            if (BitDepth is not null && BitDepths.Warning(output, page) is { } warning
                && !findings.Exists(finding => finding is { Topic: "Clipping", IsWarning: true }))
            {
                WriteWarning(warning);
            }

            WriteObject(new RestoredImage
            {
                SourcePath = views,
                RestoredPath = output,
                Page = (volume?.Source.Pages[0] ?? index) + 1,
                Channel = volume?.Channel + 1,
                TimePoint = volume?.Source.TimePoint + 1,
                Noise = result.Noise,
                Weight = result.Weight,
                Curvature = result.Curvature,
                Iterations = result.Iterations,
                Seconds = result.Seconds,
                StopReason = result.StopReason,
                Findings = findings,
                Choices = result.Choices,
            });
        }
    }
}
