namespace ProxRepro.Imaging;

/// <summary>An open file seen as volumes, whose planes are its pages, or else the planes of its one array.</summary>
internal sealed class StackFile : IDisposable
{
    /// <summary>An array of so few planes may as well be the colours of a picture.</summary>
    public const int MostColors = 4;

    private readonly PageReader file;
    private readonly StoredImage? array;

    public StackFile(string path)
    {
        file = ImageFile.Open(path);
        try
        {
            var runs = file.Volumes();
            if (file.Count == 1 && file.Read(0) is { LooksChannelsLast: false, Channels: > 1 } page
                && (page.Details.IsMatrix || page.Channels > MostColors))
            {
                array = page with { Metadata = page.Metadata.ForPages(page.Channels) };
                runs = [new(array.Metadata, 0, 0, [.. Enumerable.Range(0, page.Channels)])];
            }

            var layouts = runs.DistinctBy(run => run.Metadata)
                .ToDictionary(run => run.Metadata, run => Page(run.Pages[0]).Pixels.Shape);
            Volumes =
            [
                .. from run in runs
                   let shape = layouts[run.Metadata]
                   from sample in Enumerable.Range(0, shape.Planes)
                   select new StackVolume(run, sample, shape.Planes, new(run.Pages.Length, shape.Rows, shape.Columns)),
            ];
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public StackVolume[] Volumes { get; }

    public bool HasDepth => Volumes.Any(volume => volume.Size.Slice > 1);

    /// <summary>Whether it is one array whose planes could be colours.</summary>
    public bool IsShallowArray => array?.Channels <= MostColors;

    public bool MayBeColor => IsShallowArray || Volumes[0].Samples > 1;

    public StoredImage Page(int index) => array is null
        ? file.Read(index)
        : array with { Pixels = Region.Of(array.Pixels.Shape).Cut(array.Pixels, plane: index) };

    /// <summary>One plane of a volume, with its format and alpha.</summary>
    public StoredImage Plane(StackVolume volume, int depth)
    {
        var page = Page(volume.Source.Pages[depth]);
        return (page.Channels, page.Rows, page.Columns) == (volume.Samples, volume.Size.Row, volume.Size.Column)
            ? page with { Pixels = Region.Of(page.Pixels.Shape).Cut(page.Pixels, plane: volume.Sample) }
            : throw new ArgumentException(
                "Its pages differ in size, so they make no volume. Save the stack on its own.");
    }

    public NdArray Read(StackVolume volume)
    {
        var values = new NdArray(Cuboid.At(default, volume.Size).Shape);
        for (int depth = 0; depth < volume.Size.Slice; depth++)
        {
            Plane(volume, depth).Pixels.AsSpan().CopyTo(values.Plane(depth));
        }

        return values;
    }

    public void Dispose() => file.Dispose();
}
