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
/// <para>Sharpen a star field with the PSF of its own stars, and keep that PSF.</para>
/// <code>Restore-ProxImage a.tif -EstimateBlur -SavePsf stars.fits</code>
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
    private readonly List<string> inputs = [];
    private RestorationBatch? batch;
    private string? reportPath;

    /// <summary>Receives the fraction of the running job that is done.</summary>
    private Action<double>? showProgress;

    private protected override void Process()
    {
        batch ??= new RestorationBatch(BindSettings());
        inputs.AddRange(InputFiles());
    }

    /// <inheritdoc/>
    protected override void EndProcessing()
    {
        // Nothing is written until all inputs are known, so that no result can replace or become a later input.
        RestorationJob[] jobs = [];
        OutputGuard? guard = null;
        Attempt(() => jobs = batch?.Plan(inputs, out guard) ?? [], Destination, record => ThrowTerminatingError(
            record.Exception is ArgumentException error
                ? new(error, nameof(Destination), ErrorCategory.InvalidArgument, Destination)
                : record));
        foreach (string path in inputs.Except(jobs.SelectMany(job => job.Inputs)))
        {
            WriteVerbose($"Passing over '{path}': it is a folder, a PSF or a mask.");
        }

        if (jobs.Length == 0 || (reportPath is not null && !ProcessItem(Report!, () => guard!.Claim(reportPath))))
        {
            return;
        }

        var report = reportPath is null ? null : new RestorationReport();
        using var bar = new ProgressBar(this, "Restoring images", foretells: true);
        foreach (var (index, job) in jobs.Index())
        {
            showProgress = fraction =>
            {
                if (bar.IsDue)
                {
                    string status = $"{GetFileName(job.Inputs[0])} ({index + 1} of {jobs.Length})";
                    bar.Show(status, (index + fraction) / jobs.Length);
                }
            };
            ProcessItem(job.Inputs[0], () => Run(job, report));
        }

        if (report is { IsEmpty: false })
        {
            ProcessItem(Report!, () => report.Save(reportPath!));
        }
    }

    private void Run(RestorationJob job, RestorationReport? report)
    {
        job.ClaimOutput();
        if (!ShouldProcess(string.Join(", ", job.Inputs), $"Restore to {job.Output}"))
        {
            return;
        }

        foreach (var page in job.Run(PipelineStopToken).Select(page => page.Reworded(ParameterNames.Translate)))
        {
            report?.Add(page);
            foreach (var finding in page.Result.Findings)
            {
                (finding.IsWarning ? (Action<string>)WriteWarning : WriteVerbose)($"{page.Name}: {finding}");
            }

            WriteObject(RestoredImage.Of(job, page));
        }
    }
}
