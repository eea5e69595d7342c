using ProxRepro.Engine.Transforms;

namespace ProxRepro.Imaging;

/// <summary>One channel of an image or a volume, as the tiled solver reads and writes it.</summary>
/// <param name="Tiling">Its tiles.</param>
/// <param name="Cut">Gives the views of a tile.</param>
/// <param name="Add">Adds an array to a part of a plane of the result, which starts at zero.</param>
internal sealed record TiledChannel(Tiling Tiling, Func<Cuboid, Measurement[]> Cut, Action<int, Region, NdArray> Add)
{
    /// <summary>Gives the image whose patch groups the nonlocal prior takes; null for the channel's own.</summary>
    public Func<Region, NdArray>? Guide { get; init; }

    /// <summary>Gathers the signs of a wrong blur, if they are wanted.</summary>
    public ResultInspection? Inspection { get; init; }

    /// <summary>Receives the residual of the middle plane, in deviations of the noise, if it is wanted.</summary>
    public NdArray? Residual { get; init; }
}

/// <summary>Solves channels tile by tile, blends the tiles, and keeps count of how the solves ended.</summary>
internal sealed class TiledSolver(CancellationToken cancellation)
{
    /// <summary>The default limit, about four times what the slowest usual solve takes.</summary>
    public const int IterationLimit = 300;

    /// <summary>
    /// For the progress: the iterations of a typical solve, and its share of the time if more follows.
    /// </summary>
    private const double TypicalIterations = 50, PilotShare = 0.3;

    /// <summary>Less garbage than this is not worth telling the collector of.</summary>
    private const long BytesPerHint = 64 << 20;

    /// <summary>The memory of the nonlocal prior, which tiles share.</summary>
    private readonly GroupLaplacian<float> laplacian = new();

    /// <summary>Tiles have one size, so they share the transform of the PSF.</summary>
    private (ImagePrior Prior, PaddedGrid? Grid) last;

    /// <summary>The most iterations of any solve.</summary>
    public int Iterations { get; private set; }

    /// <summary>The worst reason of any solve.</summary>
    public StopReason StopReason { get; private set; } = StopReason.Converged;

    public void Solve(TiledChannel channel, ChannelModel model, RecoverySettings settings, Action<double>? progress)
    {
        int count = channel.Tiling.Count;
        long hinted = GC.GetAllocatedBytesForCurrentThread();
        for (int index = 0; index < count; index++)
        {
            SolveTile(channel, channel.Tiling[index], model, settings, done =>
            {
                progress?.Invoke((index + done) / count);
                if (count > 1 && GC.GetAllocatedBytesForCurrentThread() - hinted is > BytesPerHint and var bytes)
                {
                    HintAtGarbage(bytes);
                    hinted += bytes;
                }
            });
        }

        progress?.Invoke(1);
    }

    /// <summary>Solves one problem under the local prior.</summary>
    public IRecovery Solve(Measurement[] views, Regularization prior, RecoverySettings settings)
    {
        IRecovery recovery = prior.Prior == ImagePrior.Points
            ? new PointRecovery(views, settings, cancellation)
            : new Recovery(views, prior.Prior, settings, cancellation, prior.Prior == last.Prior ? last.Grid : null);
        last = recovery is Recovery plain ? (prior.Prior, plain.Grid) : last;
        var (iterations, reason) = recovery.Solve(prior);
        (Iterations, StopReason) = (Math.Max(Iterations, iterations), reason > StopReason ? reason : StopReason);
        return recovery;
    }

    /// <summary>
    /// Adds a finding unless every solve converged. A limit that the user set is no cause for a warning.
    /// </summary>
    public void Report(RestorationOptions options, List<Finding> findings)
    {
        if (StopReason != StopReason.Converged)
        {
            bool isLimit = StopReason == StopReason.IterationLimit;
            string remedy = isLimit ? "Raise `MaxIterations`" : "Check `Noise` and `Weight` against the values";
            findings.Add(new(
                "Solver",
                $"The solver stopped with {StopReason} after {Iterations} iterations. {remedy}.",
                isWarning: !isLimit || options.MaxIterations is null));
        }
    }

    /// <summary>
    /// The collector lets garbage grow to a multiple of the live heap, which beside a large image is gigabytes. Memory
    /// pressure lowers that to a third of the heap. It remains a hint: the runtime picks the time, collects in the
    /// background, and bounds the share of the time that this takes.
    /// </summary>
    private static void HintAtGarbage(long bytes)
    {
        GC.AddMemoryPressure(bytes);
        GC.RemoveMemoryPressure(bytes);
    }

    private void SolveTile(
        TiledChannel channel, Tile tile, ChannelModel model, RecoverySettings settings, Action<double> progress)
    {
        progress(0);
        cancellation.ThrowIfCancellationRequested();
        double share = model.Nonlocal is null ? 1 : PilotShare;
        double expected = Iterations > 0 ? Iterations : Math.Min(settings.Solver.MaxIterations, TypicalIterations);
        var solver = settings.Solver with { Progress = now => progress(share * Math.Min(now.Iteration / expected, 1)) };
        var (place, views) = (tile.Place, channel.Cut(tile.Place));
        var recovery = Solve(views, model.Regularization, settings with { Solver = solver });

        // One plane of each tile is inspected: the middle one of the volume, if the tile has a share in it.
        int middle = (channel.Tiling.Deep.Total / 2) - place.First;
        bool holdsMiddle = tile.Deep.ElementAtOrDefault(middle) > 0;
        int shown = holdsMiddle ? middle : place.Planes / 2;
        NdArray Shown(NdArray values) => Region.Of(values.Shape).Cut(values, plane: shown);
        var image = recovery.Image;
        channel.Inspection?.Add(views[0].Plane(shown), Shown(image), Shown(recovery.Predict(0)));
        if (model.Nonlocal is { } nonlocal && recovery is Recovery pilot)
        {
            pilot.Refine(
                nonlocal, channel.Guide?.Invoke(place.Face), laplacian, done => progress(double.Lerp(share, 1, done)));
            image = recovery.Image;
        }

        image = model.Noise[0].Unwhiten(image);
        foreach (int plane in Enumerable.Range(0, place.Planes).Where(plane => tile.Deep[plane] > 0))
        {
            channel.Add(place.First + plane, place.Face, tile.Weighted(image, plane));
        }

        if (holdsMiddle && channel.Residual is { } sum)
        {
            var residual = tile.Weighted(views[0].Residual(recovery.Predict(0)), middle);
            place.Face.Paste(place.Face.Cut(sum) + residual, sum);
        }
    }
}
