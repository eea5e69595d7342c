namespace ProxRepro.Imaging;

/// <summary>An open file. The pages of TIFF and FITS are decoded when asked for, so a stack need not fit in memory.
/// </summary>
internal sealed class PageReader : IDisposable
{
    private readonly Stream stream;
    private readonly List<LazyPage> pages;
    private readonly List<(int Start, int Count)> runs;

    public PageReader(string path, Stream stream, Func<List<LazyPage>> list)
    {
        (Path, this.stream) = (path, stream);
        try
        {
            pages = Naming(list);
            runs = Runs(pages, (first, next) => first.Metadata == next.Metadata);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public int Count => pages.Count;

    /// <summary>The stretches of neighbours that belong with the first of them.</summary>
    public static List<(int Start, int Count)> Runs<T>(IReadOnlyList<T> items, Func<T, T, bool> belong)
    {
        var runs = new List<(int Start, int Count)>();
        for (int start = 0, end = 1; start < items.Count; end++)
        {
            if (end == items.Count || !belong(items[start], items[end]))
            {
                runs.Add((start, end - start));
                start = end;
            }
        }

        return runs;
    }

    public ImageMetadata MetadataOf(int index) => pages[index].Metadata;

    /// <summary>Decodes a page as it is stored. Threads may share the reader.</summary>
    public StoredImage Read(int index)
    {
        lock (pages)
        {
            var page = Naming(pages[index].Decode);
            var metadata = MetadataOf(index);
            int start = runs[~runs.BinarySearch((index, int.MaxValue)) - 1].Start;
            int? place = metadata.PageCount > 1 ? index - start : null;
            return page with { Metadata = metadata, Details = page.Details with { Index = place } };
        }
    }

    /// <summary>Checks that pages are few enough to be held at once.</summary>
    public void RequireRoom(IEnumerable<int> indices) => Naming(() =>
    {
        FileChecks.RequireSize(Math.Max(1, indices.Sum(index => pages[index].Size)));
        return true;
    });

    /// <summary>Decodes pages one by one for a caller that keeps them all.</summary>
    public IEnumerable<StoredImage> Read(IReadOnlyList<int> indices)
    {
        RequireRoom(indices);
        return indices.Select(Read);
    }

    public List<StoredImage> ReadAll() => [.. Read([.. Enumerable.Range(0, Count)])];

    /// <summary>The pages of each array in the file: a FITS cube is one array, and so is any other page.</summary>
    public List<int[]> Arrays() => [.. runs.SelectMany(run =>
        Enumerable.Range(run.Start, run.Count).Chunk(MetadataOf(run.Start).Header.Count > 0 ? run.Count : 1))];

    /// <summary>The slices of each time point and channel. Pages with no axes are the slices of one volume.</summary>
    public List<VolumePages> Volumes() =>
    [
        .. from run in runs
           let stack = MetadataOf(run.Start).ForPages(run.Count)
           from time in Enumerable.Range(0, stack.TimePoints)
           from channel in Enumerable.Range(0, stack.ChannelCount)
           let slices = Enumerable.Range(0, stack.Slices).Select(z => run.Start + stack.PageOf(time, z, channel))
           select new VolumePages(stack, time, channel, [.. slices]),
    ];

    public void Dispose() => stream.Dispose();

    private T Naming<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            var cause = error is EndOfStreamException ? FileChecks.Truncated() : error;
            throw new InvalidDataException($"Cannot read '{Path}': {cause.Message}", error);
        }
    }
}
