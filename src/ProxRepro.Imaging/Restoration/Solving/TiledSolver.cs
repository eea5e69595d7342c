using ProxRepro.Engine.Transforms;

namespace ProxRepro.Imaging;

/// <summary>
/// Solves each channel in overlapping tiles, each with a free margin of its own, and keeps their middles.
/// </summary>
internal sealed class TiledSolver(Scene scene, RestorationOptions options, CancellationToken cancellation)
{
    private const double DefaultTolerance = 0.03, PilotTolerance = 0.1;

    /// <summary>The first solve's share of the time, if the nonlocal prior follows.</summary>
    private const double PilotShare = 0.3;

    private const int DefaultIterationLimit = 300, DeepIterationLimit = 2000, TypicalIterations = 30;
    private const int TileSide = 768, TileOverlap = 32, HighlightTileSide = 192, FewestHighlights = 8;
    private const long MostGarbage = 200_000_000;

    private readonly GroupLaplacian<float> laplacian = new();
    private int done, planned;
    private long swept = GC.GetTotalAllocatedBytes();

    /// <summary>The most iterations of any solve.</summary>
    public int Iterations { get; private set; }

    /// <summary>The worst reason of any solve.</summary>
    public StopReason StopReason { get; private set; } = StopReason.Converged;

    /// <summary>That of the first channel and view, in deviations of the noise, if the options ask for it.</summary>
    public NdArray? Residual { get; } = options.KeepsResidual
        ? new(new Shape(scene.Shape.Rows, scene.Shape.Columns))
        : null;

    private int Overlap => TileOverlap + scene.BlurSize;

    /// <summary>The side of the largest tile, with its overlap.</summary>
    public static int WidestTile(int blurSize) => Side(blurSize) + (2 * (TileOverlap + blurSize));

    public NdArray Solve(ChannelModel[] models, List<Finding> findings)
    {
        if (scene.IsColor && scene.BlurSize > 1)
        {
            RecoverHighlights(models[0] with { Nonlocal = null });
        }

        var image = new NdArray(scene.Shape);
        Region[] tiles = [.. Region.Tiles(scene.Shape, Side(scene.BlurSize))];
        planned = models.Length * tiles.Length;
        foreach (var (channel, model) in models.Index())
        {
            var check = channel > 0 && scene.IsColor ? null : new ResultInspection();
            foreach (var tile in tiles)
            {
                var (wide, middle) = Widen(tile);
                var views = scene.Cut(channel, wide, model.Noise);
                var recovery = Solve(views, model, scene.IsNonnegative && !scene.IsColor);
                check?.Add(views[0], recovery.Image, recovery.Predict(0));
                if (model.Nonlocal is { } nonlocal)
                {
                    var guide = channel > 0 && scene.IsColor ? Brightness(image, wide) : null;
                    recovery.Refine(nonlocal, guide, laplacian, share => Report(double.Lerp(PilotShare, 1, share)));
                }

                scene.Add(image, channel, tile, middle.Cut(recovery.Image));
                if (channel == 0 && Residual is not null)
                {
                    tile.Paste(middle.Cut(views[0].Residual(recovery.Predict(0))), Residual);
                }

                done++;
                Report(0);
            }

            if (options.Takes(AutomaticSteps.BlurCheck) && !model.Noise[0].IsBlurDoubted)
            {
                check?.Report(scene.Name(channel), scene.BlurSize > 1, findings);
            }
        }

        scene.Finish(image);
        return image;
    }

    private static int Side(int blurSize) => Math.Max(TileSide, 4 * (TileOverlap + blurSize));

    /// <summary>The sum of the planes, to which the colour differences add nothing.</summary>
    private static NdArray Brightness(NdArray image, Region part) =>
        part.Cut(image) + part.Cut(image, plane: 1) + part.Cut(image, plane: 2);

    /// <summary>
    /// Saturation bounds red, green or blue, and not their differences. So where there is some, each plane is first
    /// solved alone, and what that predicts for the saturated samples stands in for them.
    /// </summary>
    private void RecoverHighlights(ChannelModel brightness)
    {
        foreach (var tile in Region.Tiles(scene.Shape, HighlightTileSide))
        {
            var (wide, middle) = Widen(tile);
            for (int plane = 0; plane < scene.Shape.Planes; plane++)
            {
                if (!scene.Frames.Any(frame => frame.Count(PixelState.Saturated, plane, tile) >= FewestHighlights))
                {
                    continue;
                }

                View[] views = [.. scene.Frames.Zip(brightness.Noise, (frame, noise) =>
                {
                    var view = frame.Cut(plane, wide);
                    return view with { Noise = noise, Variance = noise.Law?.Map(view.Data * scene.Brightness) };
                })];
                var recovery = Solve(views, brightness, scene.IsNonnegative);
                foreach (var (k, view) in views.Index().Where(each => each.Item.Saturated is not null))
                {
                    NdArray fit = recovery.Predict(k), data = view.Data;
                    for (int i = 0; i < fit.Length; i++)
                    {
                        fit[i] = view.Saturated![i] > 0 ? Math.Max(fit[i], data[i]) : data[i];
                    }

                    tile.Paste(middle.Cut(fit), scene.Frames[k].Edit(), plane);
                }
            }
        }
    }

    private (Region Wide, Region Middle) Widen(Region tile)
    {
        var wide = tile.Resized(tile.Rows + (2 * Overlap), tile.Columns + (2 * Overlap), scene.Shape);
        return (wide, tile with { Top = tile.Top - wide.Top, Left = tile.Left - wide.Left });
    }

    private Recovery Solve(View[] views, ChannelModel model, bool isNonnegative)
    {
        // Beside a large image, the collector would let the arrays of many tiles pile up.
        if (GC.GetTotalAllocatedBytes() > swept + MostGarbage)
        {
            GC.Collect();
            swept = GC.GetTotalAllocatedBytes();
        }

        var sky = model.Sky is { IsDeep: true } && options.Tolerance is null ? model.Sky : null;
        var (tolerance, share) = model.Nonlocal is null ? (DefaultTolerance, 1) : (PilotTolerance, PilotShare);
        var solver = new SolverOptions
        {
            Tolerance = options.Tolerance ?? tolerance,
            MaxIterations = options.MaxIterations ?? (sky is null ? DefaultIterationLimit : DeepIterationLimit),
            Threads = options.Threads,
            Progress = progress => Report(share * (1 - Math.Exp(-(double)progress.Iteration / TypicalIterations))),
        };
        var recovery = new Recovery(views, model.Regularization.Prior, isNonnegative, solver, cancellation, sky);
        var (iterations, reason) = recovery.Solve(model.Regularization);
        (Iterations, StopReason) = (Math.Max(Iterations, iterations), reason > StopReason ? reason : StopReason);
        return recovery;
    }

    private void Report(double shareOfSolve) =>
        options.Progress?.Invoke(planned == 0 ? 0 : (done + shareOfSolve) / planned);
}
