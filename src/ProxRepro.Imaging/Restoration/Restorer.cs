using System.Diagnostics;
using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>Deblurs, denoises, fills in and fuses images, with no parameter that must be given.</summary>
public sealed class Restorer
{
    private const double DefaultTolerance = 0.03, SearchTolerance = 0.05;
    private const int DefaultIterationLimit = 300, SearchIterationLimit = 80, TypicalIterations = 30;
    private const int TileSide = 1024, TileOverlap = 32;

    /// <summary>Colour differences hold less detail than brightness, and take this many times its weight.</summary>
    private const double ColorWeight = 2.5;

    private readonly Scene scene;
    private readonly RestorationOptions options;
    private readonly CancellationToken cancellation;
    private readonly List<(int Iterations, StopReason Reason)> solves = [];
    private int plannedSolves = 1;

    private Restorer(Scene scene, RestorationOptions options, CancellationToken cancellation) =>
        (this.scene, this.options, this.cancellation) = (scene, options, cancellation);

    /// <summary>Restores the scene that one or more aligned views show in the same units.</summary>
    /// <exception cref="ArgumentException">A pixel, PSF, mask or option is not valid.</exception>
    /// <exception cref="OperationCanceledException">The token was signalled.</exception>
    public static RestorationResult Restore(
        IReadOnlyList<Observation> observations,
        RestorationOptions? options = null,
        CancellationToken cancellation = default)
    {
        (options ??= new()).Validate();
        return new Restorer(new Scene(observations, options.NoiseModel), options, cancellation).Run();
    }

    private RestorationResult Run()
    {
        var clock = Stopwatch.StartNew();

        // The first channel, or the brightness, decides the noise and the weight for all.
        var guide = scene.Channel(0);
        var patches = WeightSearch.Patches(guide);
        guide = [.. guide.Select(view =>
            view with { Noise = options.Noise ?? NoiseEstimate.Of(view, patches[patches.Length / 2]) })];
        var search = new SolverOptions
        {
            Tolerance = SearchTolerance,
            MaxIterations = SearchIterationLimit,
            Threads = patches.Length > 1 ? 1 : options.Threads,
        };
        var regularization = WeightSearch.Run(
            [.. patches.Select(patch => guide.Select(view => view.Cut(patch)).ToArray())],
            options,
            views => Recover(views, search),
            cancellation);

        var image = new NdArray(scene.Shape);
        SolveChannel(image, 0, guide, regularization);
        for (int channel = 1; channel < scene.Shape.Planes; channel++)
        {
            SolveChannel(
                image,
                channel,
                [.. scene.Channel(channel).Zip(guide, (view, first) => first with { Data = view.Data })],
                regularization with { Weight = regularization.Weight * (scene.IsOpponent ? ColorWeight : 1) });
        }

        if (scene.IsNonnegative)
        {
            TensorPrimitives.Max(image.AsSpan(), 0, image.AsSpan());
        }

        return new RestorationResult
        {
            Image = image,
            Noise = guide[0].Noise,
            Weight = regularization.Weight,
            Curvature = regularization.Curvature,
            Iterations = solves.Max(solve => solve.Iterations),
            Seconds = clock.Elapsed.TotalSeconds,
            StopReason = solves.Max(solve => solve.Reason),
        };
    }

    /// <summary>Solves overlapping tiles, each with a free margin of its own, and keeps their middles.</summary>
    private void SolveChannel(NdArray image, int channel, View[] views, Regularization regularization)
    {
        int overlap = TileOverlap + views.Max(view => view.BlurSize);
        Region[] tiles = [.. Region.Tiles(scene.Shape, Math.Max(TileSide, 4 * overlap))];
        plannedSolves = scene.Shape.Planes * tiles.Length;
        var solver = new SolverOptions
        {
            Tolerance = options.Tolerance ?? DefaultTolerance,
            MaxIterations = options.MaxIterations ?? DefaultIterationLimit,
            Threads = options.Threads,
            Progress = progress => Report(1 - Math.Exp(-(double)progress.Iteration / TypicalIterations)),
        };
        foreach (var tile in tiles)
        {
            var wide = tile.Resized(tile.Rows + (2 * overlap), tile.Columns + (2 * overlap), scene.Shape);
            var recovery = Recover([.. views.Select(view => view.Cut(wide))], solver);
            solves.Add(recovery.Solve(regularization));
            var middle = tile with { Top = tile.Top - wide.Top, Left = tile.Left - wide.Left };
            scene.Add(image, channel, tile, middle.Cut(recovery.Image));
            Report(0);
        }
    }

    private Recovery Recover(View[] views, SolverOptions solver) =>
        new(views, options.Prior, scene.IsNonnegative && !scene.IsOpponent, solver, cancellation);

    private void Report(double shareOfSolve) => options.Progress?.Invoke((solves.Count + shareOfSolve) / plannedSolves);
}
