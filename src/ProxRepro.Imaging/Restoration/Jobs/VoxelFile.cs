using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>The voxels in a scratch file that is deleted on closing, so that their number costs no memory.</summary>
internal sealed class VoxelFile : VoxelStore
{
    private readonly SafeFileHandle file;

    public VoxelFile(string folder, Voxel size)
        : base(size)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, $".{Guid.NewGuid():N}.tmp");

        // The space is claimed now, so that a full disk shows before the work.
        long bytes = Offset(new(size.Slice, 0, 0));
        file = File.OpenHandle(
            path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, FileOptions.DeleteOnClose, bytes);
        RandomAccess.SetLength(file, bytes);
    }

    public override void Dispose() => file.Dispose();

    protected override void Read(Voxel start, Span<float> line)
    {
        var bytes = MemoryMarshal.AsBytes(line);
        if (RandomAccess.Read(file, bytes, Offset(start)) < bytes.Length)
        {
            throw new IOException("A scratch file beside the destination was cut short. Check the disk.");
        }
    }

    protected override void Write(Voxel start, ReadOnlySpan<float> line) =>
        RandomAccess.Write(file, MemoryMarshal.AsBytes(line), Offset(start));

    private long Offset(Voxel at) =>
        sizeof(float) * (((((long)at.Slice * Size.Row) + at.Row) * Size.Column) + at.Column);
}
