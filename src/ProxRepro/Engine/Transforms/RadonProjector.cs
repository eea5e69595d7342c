using System.Numerics.Tensors;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// All views of a Radon transform or of its adjoint, with their workspace. The views are cut into a few fixed parts.
/// For the adjoint each part has an image of its own, and those are added in order.
/// </summary>
internal sealed unsafe class RadonProjector : IParallelWork
{
    private const int MostParts = 12;
    private const int FewestViewsPerPart = 16;

    private readonly RadonView[] views;
    private readonly Shape size;
    private readonly int bins;
    private readonly bool adjoint;
    private readonly Team team;

    /// <summary>The numbers of each part's views, which all take the image the same way round.</summary>
    private readonly int[][] parts;
    private readonly NdArray transposed, work;
    private readonly NdArray[] sums;
    private double* source, target;

    public RadonProjector(RadonView[] views, Shape image, int bins, bool adjoint, Team team)
    {
        (this.views, size, this.bins, this.adjoint, this.team) = (views, image, bins, adjoint, team);
        parts = [.. Enumerable.Range(0, views.Length).GroupBy(view => views[view].ByColumns)
            .SelectMany(alike => alike.Chunk(Math.Max(FewestViewsPerPart, (views.Length / MostParts) + 1)))];
        transposed = new NdArray(new Shape(image.PlaneLength));
        sums = adjoint ? [.. parts.Select(_ => new NdArray(transposed.Shape))] : [];
        work = new NdArray(new Shape(team.Size, RadonView.Workspace(image, bins) + 8));
    }

    public void Run(ReadOnlySpan<double> input, double _, Span<double> output)
    {
        int inputLength = input.Length / size.Planes, outputLength = output.Length / size.Planes;
        int effort = (int)Math.Min(int.MaxValue, (long)size.PlaneLength * views.Length / 8);
        fixed (double* x = input, y = output)
        {
            for (int plane = 0; plane < size.Planes; plane++)
            {
                source = x + (plane * inputLength);
                target = y + (plane * outputLength);
                if (!adjoint)
                {
                    NdArray.Transpose(new(source, inputLength), size.Columns, transposed.AsSpan());
                }

                team.Run(this, parts.Length, effort);
                if (adjoint)
                {
                    transposed.AsSpan().Clear();
                    AddSums(transposed.AsSpan(), byColumns: true);
                    NdArray.Transpose(transposed.AsSpan(), size.Rows, new(target, outputLength));
                    AddSums(new(target, outputLength), byColumns: false);
                }
            }
        }
    }

    public void Run(int part, int thread)
    {
        double* own = (double*)work.Address + (thread * work.Shape.Columns);
        if (adjoint)
        {
            sums[part].AsSpan().Clear();
        }

        foreach (int k in parts[part])
        {
            if (adjoint)
            {
                views[k].BackProject(source + (k * bins), (double*)sums[part].Address, own);
            }
            else
            {
                views[k].Project(views[k].ByColumns ? (double*)transposed.Address : source, target + (k * bins), own);
            }
        }
    }

    private void AddSums(Span<double> image, bool byColumns)
    {
        for (int part = 0; part < parts.Length; part++)
        {
            if (views[parts[part][0]].ByColumns == byColumns)
            {
                TensorPrimitives.Add(image, sums[part].AsSpan(), image);
            }
        }
    }
}
