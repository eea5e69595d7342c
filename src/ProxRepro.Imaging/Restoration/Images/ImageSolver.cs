namespace ProxRepro.Imaging;

/// <summary>Solves the channels of an image, and puts them together.</summary>
internal sealed class ImageSolver(Scene scene, RestorationOptions options, TiledSolver solver)
{
    /// <summary>
    /// Below the first tolerance the image no longer changes measurably. The second is enough for the solve that the
    /// nonlocal prior starts from.
    /// </summary>
    public const double Tolerance = 0.03, PilotTolerance = 0.1;

    /// <summary>
    /// That of the last round under the prior of points, which the earlier rounds have nearly solved.
    /// </summary>
    public const double PointTolerance = 0.05;

    /// <summary>Tiles of this side keep a colour image of 12 megapixels under 2 GB.</summary>
    private const int TileSide = 560;

    /// <summary>
    /// A tile reaches past its share of the image by the PSF's width and this, the window of the patch search.
    /// </summary>
    private const int TileMargin = 32;

    /// <summary>The same for the prior of points, which has two unknowns to a pixel, and searches no patches.</summary>
    private const int PointTileSide = 384, PointTileMargin = 16;

    /// <summary>Tiles fade into each other over this many pixels, well within their margins.</summary>
    private const int TileFade = 16;

    /// <summary>Highlights are solved in small tiles, and only in those with this many, since most have none.</summary>
    private const int HighlightTileSide = 192, FewestHighlights = 8;

    /// <summary>The side of the largest tile, with its margins.</summary>
    public static int WidestTile(int blurSize) => Math.Max(TileSide, 2 * Overlap(blurSize)) + Overlap(blurSize);

    /// <summary>The image, and the residual of its first channel if the options ask for it.</summary>
    public (NdArray Image, NdArray? Residual) Solve(FrameModel[] models, List<Finding> findings)
    {
        if (scene.IsColor && scene.BlurSize > 1)
        {
            RecoverHighlights(models[0] with { Model = models[0].Model with { Nonlocal = null } });
        }

        var image = new NdArray(scene.Shape);
        var residual = options.KeepsResidual ? new NdArray(new Shape(scene.Shape.Rows, scene.Shape.Columns)) : null;
        foreach (var (channel, model) in models.Index())
        {
            bool isColorDifference = scene.IsColor && channel > 0;
            bool isChecked =
                options.Takes(AutomaticSteps.BlurCheck) && !isColorDifference && !model.DoubtedViews.Contains(0)
                && model.Model.Prior != ImagePrior.Points;
            var tiles = new TiledChannel(
                TilingFor(model.Model.Prior),
                place => Cut(channel, place.Face, model.Model.Noise, findings),
                (_, region, part) => scene.Add(image, channel, region, part))
            {
                Guide = isColorDifference ? region => Brightness(image, region) : null,
                Inspection = isChecked ? new() : null,
                Residual = channel == 0 ? residual : null,
            };
            var stage = options.During((double)channel / models.Length, (channel + 1.0) / models.Length);
            solver.Solve(tiles, model.Model, Settings(model, scene.IsNonnegative && !scene.IsColor), stage.Progress);
            tiles.Inspection?.Report(scene.Name(channel), scene.BlurSize > 1, findings);
        }

        scene.Finish(image);
        return (image, residual);
    }

    private static int Overlap(int blurSize) => 2 * (TileMargin + blurSize);

    /// <summary>The sum of the planes, to which the colour differences add nothing.</summary>
    private static NdArray Brightness(NdArray image, Region part) =>
        part.Cut(image) + part.Cut(image, plane: 1) + part.Cut(image, plane: 2);

    private Measurement[] Cut(int channel, Region region, NoiseProfile[] noise, List<Finding> findings)
    {
        var views = Measurement.Cut(scene, channel, region, noise);
        findings.AddRange(views.Index().Where(each => each.Item.HasNoisyPart).Select(each => new Finding(
            "Noise", $"A part{scene.Name(channel, each.Index)} is noisier than the rest, and is smoothed more.")));
        return views;
    }

    private Tiling TilingFor(ImagePrior prior)
    {
        bool isPoints = prior == ImagePrior.Points;
        int overlap = isPoints ? 2 * (PointTileMargin + scene.BlurSize) : Overlap(scene.BlurSize);
        int side = Math.Max(isPoints ? PointTileSide : TileSide, 2 * overlap);
        TiledAxis Split(int length) => TiledAxis.Split(length, ((length - 1) / side) + 1, overlap, TileFade);
        return new(new(1, 1, 1, 1), Split(scene.Shape.Rows), Split(scene.Shape.Columns));
    }

    private RecoverySettings Settings(FrameModel model, bool isBounded)
    {
        var solver = new SolverOptions
        {
            Tolerance = options.Tolerance ?? model.Model.Prior switch
            {
                ImagePrior.Nonlocal => PilotTolerance,
                ImagePrior.Points => PointTolerance,
                _ => Tolerance,
            },
            MaxIterations = options.MaxIterations ?? TiledSolver.IterationLimit,
            Threads = options.Threads,
        };
        return new(solver)
        {
            IsBounded = isBounded && !model.Model.Noise[0].IsWhitened,
            DoubtedViews = model.DoubtedViews,
            SourceVariance = model.SourceVariance,
        };
    }

    /// <summary>
    /// Saturation bounds red, green or blue, and not their differences. So where there is some, each plane is first
    /// solved alone, and what that predicts for the saturated samples replaces them.
    /// </summary>
    private void RecoverHighlights(FrameModel brightness)
    {
        int overlap = Overlap(scene.BlurSize);
        var settings = Settings(brightness, scene.IsNonnegative);
        foreach (var tile in Region.Tiles(scene.Shape, HighlightTileSide))
        {
            var wide = tile.Resized(tile.Rows + overlap, tile.Columns + overlap, scene.Shape);
            var middle = tile with { Top = tile.Top - wide.Top, Left = tile.Left - wide.Left };
            for (int plane = 0; plane < scene.Shape.Planes; plane++)
            {
                if (!scene.Frames.Any(frame => frame.Count(PixelState.Saturated, plane, tile) >= FewestHighlights))
                {
                    continue;
                }

                options.Progress?.Invoke(0);
                Measurement[] views = [.. scene.Frames.Select(frame => frame.Cut(plane, wide)).Zip(
                    brightness.Model.Noise,
                    (view, noise) => new Measurement(view, noise, view.Data * scene.Brightness))];
                var recovery = solver.Solve(views, brightness.Model.Regularization, settings);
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
}
