using System.Numerics.Tensors;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>A volume of floats that starts at zero. Threads may read and write different parts of it at once.</summary>
internal abstract class VoxelStore(Voxel size) : IDisposable
{
    public Voxel Size => size;

    public Region Face => new(0, 0, size.Row, size.Column);

    public NdArray Read(int plane, Region region)
    {
        var part = new NdArray(new Shape(region.Rows, region.Columns));
        var line = new float[region.Columns];
        for (int row = 0; row < region.Rows; row++)
        {
            Read(new Voxel(plane, region.Top + row, region.Left), line);
            TensorPrimitives.ConvertTruncating<float, double>(line, part.Row(0, row));
        }

        return part;
    }

    public void Write(int plane, Region region, NdArray part)
    {
        var line = new float[region.Columns];
        for (int row = 0; row < region.Rows; row++)
        {
            TensorPrimitives.ConvertTruncating<double, float>(part.Row(0, row), line);
            Write(new Voxel(plane, region.Top + row, region.Left), line);
        }
    }

    public void Add(int plane, Region region, NdArray part)
    {
        var sum = Read(plane, region);
        TensorPrimitives.Add(sum.AsSpan(), part.AsSpan(), sum.AsSpan());
        Write(plane, region, sum);
    }

    public abstract void Dispose();

    protected abstract void Read(Voxel start, Span<float> line);

    protected abstract void Write(Voxel start, ReadOnlySpan<float> line);

    /// <summary>The voxels in an array.</summary>
    public sealed class InMemory(Voxel size) : VoxelStore(size)
    {
        private float[] values = new float[size.Slice * size.Row * size.Column];

        public override void Dispose() => values = [];

        protected override void Read(Voxel start, Span<float> line) =>
            values.AsSpan(Size.IndexOf(start), line.Length).CopyTo(line);

        protected override void Write(Voxel start, ReadOnlySpan<float> line) =>
            line.CopyTo(values.AsSpan(Size.IndexOf(start)));
    }
}
