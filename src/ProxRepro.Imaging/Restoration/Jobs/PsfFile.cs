using ProxRepro.Engine.Kernels;

namespace ProxRepro.Imaging;

/// <summary>The file to which the first job of a batch that succeeds writes its PSFs.</summary>
internal sealed class PsfFile(string path, bool overwrite)
{
    private bool isWritten;

    /// <summary>Refuses, before any work, a format that could not hold the PSFs of so many channels.</summary>
    public void RequireFit(int channels)
    {
        if (!isWritten)
        {
            StackWriter.RequireFit(path, new(NdArray.Vector(1), SampleFormat.SinglePrecision), channels);
        }
    }

    /// <summary>Writes the PSFs of an image's views as pages, unless that is done or there is no blur.</summary>
    public void WriteOnce(IReadOnlyList<NdArray> psfs)
    {
        if (!isWritten && psfs.Any(psf => psf.Length > 1))
        {
            ImageFile.WritePages(
                path, [.. psfs.Select(psf => new StoredImage(psf, SampleFormat.SinglePrecision))], overwrite);
            isWritten = true;
        }
    }

    /// <summary>
    /// Writes the PSFs as the channels of one stack, with a voxel size in nanometres, unless that is done.
    /// </summary>
    public void WriteOnce(NdArray[] psfs, double?[] voxelSize)
    {
        if (isWritten)
        {
            return;
        }

        Voxel[] radii = [.. psfs.Select(PsfMoments.Middle)];
        Voxel most = new(radii.Max(each => each.Slice), radii.Max(each => each.Row), radii.Max(each => each.Column));
        var metadata = new ImageMetadata { Slices = (2 * most.Slice) + 1, ChannelCount = psfs.Length }
            .WithVoxelNanometres(voxelSize);
        StackWriter.Write(
            path,
            from channel in Enumerable.Range(0, psfs.Length)
            let psf = Cuboid.Around(radii[channel], most).Cut(psfs[channel])
            from depth in Enumerable.Range(0, metadata.Slices)
            let plane = Region.Of(psf.Shape).Cut(psf, plane: depth)
            let page = new StoredImage(plane, SampleFormat.SinglePrecision) { Metadata = metadata }
            select (metadata.PageOf(0, depth, channel), page),
            overwrite);
        isWritten = true;
    }
}
