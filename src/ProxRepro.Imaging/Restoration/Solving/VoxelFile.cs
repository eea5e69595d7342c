using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ProxRepro.Imaging;

/// <summary>A volume of floats in a file that is deleted on closing, so that its size costs no memory.</summary>
internal sealed class VoxelFile : IDisposable
{
    private readonly SafeFileHandle file;

    /// <summary>Creates a volume of zeros. Threads may read and write different parts of it at once.</summary>
    public VoxelFile(string folder, int depth, Shape plane)
    {
        (Depth, Plane) = (depth, plane);
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, $".{Guid.NewGuid():N}.tmp");

        // The space is claimed now, so that a full disk shows before the work.
        long bytes = Offset(depth, 0, 0);
        file = File.OpenHandle(
            path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, FileOptions.DeleteOnClose, bytes);
        RandomAccess.SetLength(file, bytes);
    }

    public int Depth { get; }

    public Shape Plane { get; }

    public NdArray Read(int plane) => Read(plane, Region.Of(Plane));

    public NdArray Read(int plane, Region region)
    {
        var part = new NdArray(new Shape(region.Rows, region.Columns));
        var line = new float[region.Columns];
        for (int row = 0; row < region.Rows; row++)
        {
            var bytes = MemoryMarshal.AsBytes(line.AsSpan());
            if (RandomAccess.Read(file, bytes, Offset(plane, region.Top + row, region.Left)) < bytes.Length)
            {
                throw new IOException("A scratch file beside the destination was cut short. Check the disk.");
            }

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
            RandomAccess.Write(
                file, MemoryMarshal.AsBytes(line.AsSpan()), Offset(plane, region.Top + row, region.Left));
        }
    }

    public void Dispose() => file.Dispose();

    private long Offset(long plane, int row, int column) =>
        sizeof(float) * ((((plane * Plane.Rows) + row) * Plane.Columns) + column);
}
