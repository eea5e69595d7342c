using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>Solves a volume tile by tile, and blends the tiles in a file.</summary>
internal sealed class VolumeSolver(InspectedVolume volume, RestorationOptions options, CancellationToken cancellation)
{
    private const double DefaultTolerance = 0.08;
    private const int DefaultIterationLimit = 300, TypicalIterations = 50;

    private readonly ResultInspection check = new();

    /// <summary>The most iterations of any tile.</summary>
    public int Iterations { get; private set; }

    /// <summary>The worst reason of any tile.</summary>
    public StopReason StopReason { get; private set; } = StopReason.Converged;

    /// <summary>That of the middle plane, in deviations of the noise.</summary>
    public NdArray Residual { get; } = new(new Shape(volume.Size.Row, volume.Size.Column));

    public void Solve(ChannelModel model, VolumeTiling tiling, VoxelFile result, List<Finding> findings)
    {
        var problem = new VolumeProblem(volume, model.Noise[0], tiling.Size, options);
        for (int tile = 0; tile < tiling.Count; tile++)
        {
            SolveTile(problem, model, tiling, tile, result);
        }

        if (options.Takes(AutomaticSteps.BlurCheck) && !volume.IsBlank)
        {
            check.Report("", isBlurred: true, findings);
        }
    }

    private static void Blend(NdArray part, double weight, double[] down, double[] across, NdArray sum)
    {
        for (int row = 0; row < down.Length; row++)
        {
            TensorPrimitives.Multiply(part.Row(0, row), across, part.Row(0, row));
            TensorPrimitives.MultiplyAdd(part.Row(0, row), weight * down[row], sum.Row(0, row), sum.Row(0, row));
        }
    }

    private void SolveTile(VolumeProblem problem, ChannelModel model, VolumeTiling tiling, int index, VoxelFile result)
    {
        double expected =
            Iterations > 0 ? Iterations : Math.Min(options.MaxIterations ?? int.MaxValue, TypicalIterations);
        void Report(int iteration) =>
            options.Progress?.Invoke((index + Math.Min(iteration / expected, 1)) / tiling.Count);
        var (place, deep, down, across) = tiling[index];
        Report(0);
        var stop = new SolverOptions
        {
            Tolerance = options.Tolerance ?? DefaultTolerance,
            MaxIterations = options.MaxIterations ?? DefaultIterationLimit,
            Progress = progress => Report(progress.Iteration),
        };
        var (solution, iterations, reason) =
            problem.Solve(() => problem.Load(place), model.Regularization, stop, cancellation);
        (Iterations, StopReason) = (Math.Max(Iterations, iterations), reason > StopReason ? reason : StopReason);
        for (int plane = 0; plane < place.Planes; plane++)
        {
            if (deep[plane] > 0)
            {
                var sum = result.Read(place.First + plane, place.Face);
                Blend(problem.Plane(solution, plane), deep[plane], down, across, sum);
                result.Write(place.First + plane, place.Face, sum);
            }
        }

        // One plane of each tile is checked: the middle one of the volume, if the tile has a share in it.
        int middle = (volume.Size.Slice / 2) - place.First;
        double share = deep.ElementAtOrDefault(middle);
        int shown = share > 0 ? middle : place.Planes / 2;
        var view = volume.Cut(place.First + shown, place.Face);
        view = view with { Noise = model.Noise[0], Variance = model.Noise[0].Law?.Map(view.Data) };
        NdArray fit = problem.Plane(problem.Predict(solution), shown), residual = place.Face.Cut(Residual);
        check.Add(view, problem.Plane(solution, shown), fit);
        Blend(view.Residual(fit), share, down, across, residual);
        place.Face.Paste(residual, Residual);
    }
}
