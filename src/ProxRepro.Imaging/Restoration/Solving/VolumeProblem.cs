using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>
/// ½ Σ (Hx − y)²/v + w·prior(x) over x ≥ dark, for the tiles of one size of a volume, with v the relative variance. The
/// unknown reaches beyond a tile on all six sides, and only observed voxels count, so light from outside is solved for.
/// </summary>
internal sealed class VolumeProblem
{
    /// <summary>
    /// So many voxels beyond a side are its own. Those further out, whose light is diffuse, serve both.
    /// </summary>
    private const int OwnMargin = 8;

    /// <summary>
    /// The dual steps: of the data; of the prior, over its weight and times the root of the contrast that undoing the
    /// blur may give; and of the bound, over the PSF's squared norm.
    /// </summary>
    private const double DataStep = 0.03, PriorStep = 4, BoundStep = 0.6;

    /// <summary>
    /// An offset is extrapolated from the darkest data, and may be too high by this share of the way.
    /// </summary>
    private const double OffsetError = 0.1;

    /// <summary>
    /// The photons added to the mean of a voxel's neighbours, so that a few zeros do not pass for exact.
    /// </summary>
    private const double SparePhotons = 0.2;

    private const int LargeTile = 100_000;

    private readonly InspectedVolume volume;
    private readonly NoiseProfile noise;
    private readonly int threads;
    private readonly Cuboid whole;
    private readonly double? dark;

    public VolumeProblem(InspectedVolume volume, NoiseProfile noise, Voxel tile, RestorationOptions options)
    {
        (this.volume, this.noise) = (volume, noise);
        var reach = VolumePsf.Middle(volume.Psf);
        Voxel size = new(
            Padded(tile.Slice, reach.Slice), Padded(tile.Row, reach.Row), Padded(tile.Column, reach.Column));
        Voxel spare = size - tile, corner = new(spare.Slice / 2, spare.Row / 2, spare.Column / 2);
        (Frame, whole) = (Cuboid.At(corner, tile), Cuboid.At(default(Voxel) - corner, size));
        Blur = new Convolution(volume.Psf, whole.Shape);
        threads = options.Threads ?? Environment.ProcessorCount;
        double? offset = options.Offset
            ?? (noise.Law is { } law ? law.Offset - (OffsetError * law.Floor * (law.Level - law.Offset)) : null);
        dark = volume.Least >= 0 ? Math.Max(offset ?? 0, 0) : offset;
    }

    /// <summary>Where the tile lies within the unknown.</summary>
    public Cuboid Frame { get; }

    public Convolution Blur { get; }

    private double Zero => dark ?? volume.Mean;

    /// <summary>What a solve holds for each voxel of its unknown, as measured. A blend has two priors.</summary>
    public static int VoxelBytes(RestorationOptions options) =>
        (options.Like?.Channels[0].Regularization.Curvature ?? options.Curvature) is > 0 and < 1 ? 360 : 280;

    public static int Margin(int reach) => reach + Math.Min(reach, OwnMargin);

    /// <summary>The length of the unknown, for that of a tile and the reach of the blur.</summary>
    public static int Padded(int length, int reach) => DataTerms.FastLength(length + Margin(reach), 4);

    public VolumeTile Load(Cuboid place)
    {
        var views = new View[place.Planes];
        var team = new ParallelOptions { MaxDegreeOfParallelism = threads };
        Parallel.For(0, views.Length, team, plane =>
        {
            var view = volume.Cut(place.First + plane, place.Face);
            views[plane] = view with { Variance = noise.Law?.Map(view.Data) };
        });

        VolumeTile tile = new(
            new(whole.Shape),
            new(whole.Shape),
            noise.Law is null ? null : new(whole.Shape),
            views.Any(view => view.Saturated is not null) ? new(whole.Shape) : null);
        Parallel.For(0, whole.Planes, team, plane => Fill(tile, plane, views));
        return tile;
    }

    /// <summary>Solves from the data as the start, with steps that are the same for all tiles.</summary>
    /// <param name="load">Gives the tile, whose memory is free again before the solver asks for its own.</param>
    /// <param name="prior">In the units of the image.</param>
    /// <param name="stop">The tolerance, the iteration limit and the progress.</param>
    /// <param name="token">Ends the work.</param>
    public (NdArray Solution, int Iterations, StopReason Reason) Solve(
        Func<VolumeTile> load, Regularization prior, SolverOptions stop, CancellationToken token)
    {
        prior = prior with { Weight = prior.Weight / noise.Deviation, Knee = prior.Knee / noise.Deviation };
        var (problem, start) = State(load, prior);
        if (problem is null)
        {
            return (start, 0, StopReason.Converged);
        }

        // The collector does not know of the memory limit, nor of the solver's arrays.
        if (start.Length > LargeTile)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        double contrast = Math.Max((volume.Most - volume.Mean) / noise.Deviation, 1) / volume.Psf.Norm();
        double[] steps =
        [
            DataStep,
            .. Enumerable.Repeat(PriorStep * prior.Weight / Math.Sqrt(contrast), problem.Terms.Count - 1),
            .. dark is null ? [] : new[] { BoundStep * volume.Psf.Dot(volume.Psf) },
        ];
        var options = stop with { Start = start, FixedSteps = steps, Precision = Precision.Single, Threads = threads };
        var result = Solver.Solve(problem, options, token);
        token.ThrowIfCancellationRequested();
        return (result.Solution, result.Iterations, result.StopReason);
    }

    /// <summary>The relative variance that one value of a tile stands for: noisy, but without bias.</summary>
    public double VarianceOf(double datum) => noise.Law is { } law
        ? Math.Max(Zero + (datum * noise.Deviation) - law.Offset, 0) / (law.Level - law.Offset)
        : 1;

    /// <summary>What the microscope would show of a solution without noise.</summary>
    public NdArray Predict(NdArray solution) => Evaluate(solution, Blur.Apply);

    public NdArray Evaluate(NdArray x, Func<Signal, Signal> formula)
    {
        using var graph = new Graph(threads, isSingle: true);
        return graph.Evaluate(formula(graph.Constant(x)));
    }

    /// <summary>One plane of the tile, from an array on the grid of the unknown, in the units of the image.</summary>
    public NdArray Plane(NdArray x, int plane)
    {
        var values = Frame.Face.Cut(x, plane: Frame.First + plane);
        TensorPrimitives.Multiply(values.AsSpan(), noise.Deviation, values.AsSpan());
        TensorPrimitives.Add(values.AsSpan(), Zero, values.AsSpan());
        return values;
    }

    /// <summary>The problem and its start; no problem if the tile is blank, and so its own solution.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private (Problem? Problem, NdArray Start) State(Func<VolumeTile> load, Regularization prior)
    {
        var (data, precision, growth, upper) = load();
        if (TensorPrimitives.Max<double>(data.AsSpan()) - TensorPrimitives.Min<double>(data.AsSpan()) <= 1e-6)
        {
            return (null, data);
        }

        ConvexSet allowed = upper is null ? new Singleton(data) : new Box(data, upper);
        var problem = (dark is null ? new Problem(data.Shape) : new Problem(data.Shape, Box.Nonnegative))
            .Add(new Penalty(Profile.HalfSquare, allowed, Grouping.Element, 1, precision), Blur);
        return (prior.AddTo(problem, growth), data);
    }

    private void Fill(VolumeTile tile, int plane, View[] views)
    {
        int at = Math.Clamp(whole.First + plane, 0, views.Length - 1);
        var view = views[at];
        var data = tile.Data.Plane(plane);
        TensorPrimitives.Subtract(whole.Face.Cut(view.Data, extend: true).AsSpan(), Zero, data);
        TensorPrimitives.Divide(data, noise.Deviation, data);
        var precision = view.Known?.Clone() ?? NdArray.Filled(view.Data.Shape, 1);
        if (tile.Growth is not null)
        {
            // At a few photons a voxel, the neighbours within the plane are too few to tell the variance.
            var variance = (view.Variance! + views[Math.Max(at - 1, 0)].Variance!
                + views[Math.Min(at + 1, views.Length - 1)].Variance!) * (1.0 / 3);
            double photon = Math.Pow(noise.Deviation / (noise.Law!.Level - noise.Law.Offset), 2);
            TensorPrimitives.Add(variance.AsSpan(), SparePhotons * photon, variance.AsSpan());
            TensorPrimitives.Divide(precision.AsSpan(), variance.AsSpan(), precision.AsSpan());
            Span<double> wide = whole.Face.Cut(variance, extend: true).AsSpan(), growth = tile.Growth.Plane(plane);
            TensorPrimitives.Sqrt(wide, growth);
            TensorPrimitives.Multiply(growth, wide, growth);
        }

        if (at == whole.First + plane)
        {
            whole.Face.Cut(precision).AsSpan().CopyTo(tile.Precision.Plane(plane));
        }

        var saturated = view.Saturated is null ? null : whole.Face.Cut(view.Saturated);
        var upper = tile.Upper is null ? [] : tile.Upper.Plane(plane);
        for (int i = 0; i < upper.Length; i++)
        {
            upper[i] = saturated?[i] > 0 ? double.PositiveInfinity : data[i];
        }
    }
}
