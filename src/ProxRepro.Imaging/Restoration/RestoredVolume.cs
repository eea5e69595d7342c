using System.Diagnostics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>One channel at one time point, restored and held on disk until its pages are written.</summary>
internal sealed class RestoredVolume(VolumePlan plan, string scratchFolder) : IDisposable
{
    /// <summary>
    /// In voxels solved: the time that inspecting one takes, and that the search for the weight takes.
    /// </summary>
    private const double InspectionWork = 0.15, SearchWork = 3e6;

    private readonly InspectedVolume volume = new(plan.Volume.Size, plan.Psf, scratchFolder);
    private VoxelFile? restored;

    public bool IsBlank => volume.IsBlank;

    /// <summary>The time that a volume takes, in voxels solved.</summary>
    public static double Work(VolumePlan plan, bool searches) =>
        ((1 + InspectionWork) * plan.Tiling.Voxels) + (searches ? SearchWork : 0);

    /// <summary>Inspects and solves. The pictures in the result are <see cref="Sections"/>.</summary>
    /// <param name="read">Gives each plane.</param>
    /// <param name="choices">Has the model of this channel, or gets it.</param>
    /// <param name="chooses">Whether it gets it.</param>
    /// <param name="options">Its progress counts <see cref="Work"/>.</param>
    /// <param name="token">Ends the work.</param>
    public RestorationResult Restore(
        Func<int, Observation> read, Choices choices, bool chooses, RestorationOptions options, CancellationToken token)
    {
        double done = 0;
        RestorationOptions Stage(double work)
        {
            double start = (done += work) - work;
            return options with { Progress = share => options.Progress?.Invoke(start + (share * work)) };
        }

        var clock = Stopwatch.StartNew();
        var (channel, size) = (plan.Volume.Channel, volume.Size);
        List<Finding> findings = [.. plan.Findings];
        volume.Load(read, Stage(InspectionWork * plan.Tiling.Voxels), plan.Memory, findings, token);
        if (chooses)
        {
            var noise = VolumeNoise.Of(volume, options);
            NoiseEstimate.Describe(noise, "", 1, findings);
            var prior = VolumeWeightSearch.Run(
                volume, noise, plan.Proportions, plan.Tiling.Size, Stage(SearchWork), token);
            prior = prior with { Weight = options.Weight ?? (plan.Caution * prior.Weight) };
            choices.Channels[channel] = new([noise], prior, null);
        }

        var model = choices.Channels[channel];
        var solver = new VolumeSolver(volume, Stage(plan.Tiling.Voxels), token);
        restored = new(scratchFolder, size.Slice, new Shape(size.Row, size.Column));
        solver.Solve(model, plan.Tiling, restored, findings);
        findings.AddRange(Finding.OfStop(solver.StopReason, solver.Iterations, options) is { } stop ? [stop] : []);
        var image = Sections(restored.Read, options);
        var upright = Upright((plane, region) => region.Cut(plan.Psf, plane: plane), Voxel.Of(plan.Psf.Shape));
        return new RestorationResult
        {
            Image = image,
            Noise = model.Noise[0].Deviation,
            Weight = model.Regularization.Weight,
            Curvature = model.Regularization.Curvature,
            Iterations = solver.Iterations,
            Seconds = clock.Elapsed.TotalSeconds,
            StopReason = solver.StopReason,
            Findings = findings,
            Choices = choices,
            Psfs = [volume.Section, upright],
            Residual = Region.Of(image.Shape).Cut(solver.Residual),
        };
    }

    /// <summary>The sections of the result, as they were before.</summary>
    public NdArray Before(RestorationOptions options) =>
        Sections((plane, region) => volume.Cut(plane, region).Data, options);

    /// <summary>Replaces the values of a plane with the restored ones, except those that were no data.</summary>
    public void Overwrite(int plane, Span<double> values)
    {
        var result = restored!.Read(plane).AsSpan();
        volume.HandBack(plane, values, result);
        result.CopyTo(values);
    }

    public void Dispose()
    {
        volume.Dispose();
        restored?.Dispose();
    }

    /// <summary>The cut from top to bottom through the middle row.</summary>
    private static NdArray Upright(Func<int, Region, NdArray> read, Voxel size) => NdArray.FromRows(
        [.. Enumerable.Range(0, size.Slice)
            .Select(plane => read(plane, new(size.Row / 2, 0, 1, size.Column)).ToArray())]);

    /// <summary>That cut; for a report, with the middle plane above it.</summary>
    private NdArray Sections(Func<int, Region, NdArray> read, RestorationOptions options)
    {
        var (cut, (depth, rows, columns)) = (Upright(read, volume.Size), volume.Size);
        return options.KeepsResidual
            ? new(new Shape(rows + depth, columns),
                [.. read(depth / 2, new(0, 0, rows, columns)).AsSpan(), .. cut.AsSpan()])
            : cut;
    }
}
