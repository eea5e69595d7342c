using System.Diagnostics;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>Where a volume comes from, and where it is kept while it is restored.</summary>
/// <param name="Read">Gives each plane.</param>
/// <param name="Inspected">An empty store for the input.</param>
/// <param name="Restored">An empty store, which receives the result.</param>
internal sealed record VolumeStores(Func<int, Observation> Read, VoxelStore Inspected, VoxelStore Restored);

/// <summary>Deconvolves one channel of a fluorescence z-stack in three dimensions.</summary>
public static class VolumeRestorer
{
    /// <summary>
    /// Commonly reached in 30 to 80 iterations. A lower one still sharpens widefield stacks a little.
    /// </summary>
    internal const double Tolerance = 0.08;

    /// <summary>
    /// For the progress, in voxels solved: the time to inspect a voxel, and the time of the weight search.
    /// </summary>
    private const double InspectionWork = 0.15, SearchWork = 3e6;

    /// <summary>Restores a stack, with its measured PSF or with one computed from the optics.</summary>
    /// <param name="stack">
    /// Planes × rows × columns. Its PSF has several planes, and its mask is that of every plane.
    /// </param>
    /// <param name="volume">The optics, the calibration and the memory limit.</param>
    /// <param name="options">The choices that images have too.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <exception cref="ArgumentException">
    /// The stack, PSF, optics or an option is not valid, or no tile fits.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was signalled.</exception>
    public static RestorationResult Restore(
        Observation stack,
        VolumeOptions? volume = null,
        RestorationOptions? options = null,
        CancellationToken cancellation = default) =>
        RestoreArray(stack, volume ?? new(), options ?? new(), null, cancellation);

    /// <summary>Restores a later volume of a series with the noise and the weight of an earlier one.</summary>
    /// <exception cref="ArgumentException">
    /// As for <see cref="Restore"/>, or the choices are another series'.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was signalled.</exception>
    public static RestorationResult RestoreLike(
        RestorationChoices like,
        Observation stack,
        VolumeOptions? volume = null,
        RestorationOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(like);
        RestorationChoices.RequireNoOverride(options ??= new());
        like.RequireFit(isVolume: true, channelCount: 1, views: 1);
        return RestoreArray(stack, volume ?? new(), options, like, cancellation);
    }

    /// <summary>The time that a volume takes, in voxels solved.</summary>
    internal static double Work(VolumePlan plan, bool searches) =>
        ((1 + InspectionWork) * SolvedVoxels(plan)) + (searches ? SearchWork : 0);

    /// <summary>Inspects, chooses and solves.</summary>
    /// <param name="stores">The volume.</param>
    /// <param name="plan">Its PSF and tiles.</param>
    /// <param name="like">The choices of an earlier volume of this channel, if any.</param>
    /// <param name="options">The choices that images have too.</param>
    /// <param name="collect">Is given a reader of the restored planes, and returns the result's image.</param>
    /// <param name="cancellation">Ends the work.</param>
    internal static (RestorationResult Result, Func<int, NdArray> Plane) Run(
        VolumeStores stores,
        VolumePlan plan,
        RestorationChoices? like,
        RestorationOptions options,
        Func<Func<int, NdArray>, NdArray> collect,
        CancellationToken cancellation)
    {
        var (clock, findings, solver) = (Stopwatch.StartNew(), plan.Findings.ToList(), new TiledSolver(cancellation));
        options = like?.Complete(options) ?? options;
        var earlier = like?.Reuse(0, options, findings) ?? default;
        double work = Work(plan, searches: earlier.Model is null);
        double inspected = InspectionWork * SolvedVoxels(plan) / work, chosen = 1 - (SolvedVoxels(plan) / work);

        var volume = new InspectedVolume(
            stores.Read, stores.Inspected, plan, options.During(0, inspected), findings, cancellation);
        var model =
            VolumeModel.Choose(volume, plan, earlier, options.During(inspected, chosen), findings, cancellation);
        var residual = Solve(volume, plan, model.Model, stores.Restored, solver, options.During(chosen, 1), findings);
        solver.Report(options, findings);

        NdArray Plane(int depth)
        {
            var plane = stores.Restored.Read(depth, stores.Restored.Face);
            volume.KeepBlanks(depth, () => stores.Read(depth).Image, plane);
            return plane;
        }

        var choices = new RestorationChoices([model.Shared], options, like) { IsVolume = true };
        var arrays = (collect(Plane), residual, new[] { plan.Psf });
        return (RestorationResult.Of(arrays, [model], choices, solver, findings, clock), Plane);
    }

    private static double SolvedVoxels(VolumePlan plan) =>
        plan.Tiling.Count * VolumeTiling.PaddedVoxels(plan.Tiling, PsfMoments.Middle(plan.Psf));

    /// <summary>Fills the store, and returns the residual of the middle plane if the options ask for it.</summary>
    private static NdArray? Solve(
        InspectedVolume volume,
        VolumePlan plan,
        ChannelModel model,
        VoxelStore restored,
        TiledSolver solver,
        RestorationOptions options,
        List<Finding> findings)
    {
        var stop = new SolverOptions
        {
            Tolerance = options.Tolerance ?? Tolerance,
            MaxIterations = options.MaxIterations ?? TiledSolver.IterationLimit,
        };
        var tiles = new TiledChannel(plan.Tiling, place => [new(volume.Cut(place), model.Noise[0])], restored.Add)
        {
            Inspection = options.Takes(AutomaticSteps.BlurCheck) && !volume.IsConstant ? new() : null,
            Residual = options.KeepsResidual ? new(new Shape(volume.Size.Row, volume.Size.Column)) : null,
        };
        solver.Solve(tiles, model, VolumeModel.Settings(volume, model.Noise[0], options, stop), options.Progress);
        tiles.Inspection?.Report("", isBlurred: true, findings);
        return tiles.Residual;
    }

    private static RestorationResult RestoreArray(
        Observation stack,
        VolumeOptions volume,
        RestorationOptions options,
        RestorationChoices? like,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(stack);
        volume.Validate(options, hasPsf: stack.Psf is not null);
        stack = stack.PsfOversampling is null
            ? stack.WithFormat()
            : throw new ArgumentException(VolumeOptions.ForFlatImages("`PsfOversampling`"));
        var (shape, size) = (stack.Image.Shape, Voxel.Of(stack.Image.Shape));
        MissingPixels.RequireFit(stack.Missing, shape, "The mask");
        double?[] voxel = VolumeOptions.SizeOr(volume.VoxelSize);
        var psf = stack.Psf is null
            ? null
            : new VolumePsf(stack.Psf, VolumeOptions.SizeOr(volume.PsfVoxelSize), "The PSF");
        var plan = new VolumePlan(new(size, voxel, voxel), psf, volume, options, like);
        Observation Read(int plane) => stack with { Image = Region.Of(shape).Cut(stack.Image, plane: plane) };
        NdArray Collect(Func<int, NdArray> plane)
        {
            var whole = new NdArray(shape);
            for (int depth = 0; depth < size.Slice; depth++)
            {
                plane(depth).AsSpan().CopyTo(whole.Plane(depth));
            }

            return whole;
        }

        using VoxelStore inspected = new VoxelStore.InMemory(size), restored = new VoxelStore.InMemory(size);
        return Run(new(Read, inspected, restored), plan, like, options, Collect, cancellation).Result;
    }
}
