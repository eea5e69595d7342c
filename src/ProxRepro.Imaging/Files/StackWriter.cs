namespace ProxRepro.Imaging;

/// <summary>
/// Writes pages of one size and format that come in any order, each with its place in the file. The file appears on
/// <see cref="Commit"/>, or not at all. TIFF keeps no page in memory; the other formats keep all.
/// </summary>
internal sealed class StackWriter : IDisposable
{
    private readonly string path;
    private readonly OutputFormat format;
    private readonly AtomicFile file;
    private readonly TiffWriter? tiff;
    private readonly SortedList<int, StoredImage> held = [];

    public StackWriter(string path, bool overwrite)
    {
        (this.path, format) = (path, OutputFormat.Of(path));
        file = new AtomicFile(path, overwrite);
        tiff = format.Stream?.Invoke(file.Stream);
    }

    /// <summary>Refuses a format that cannot hold so many volumes of pages like this one.</summary>
    public static void RequireFit(string path, StoredImage page, int volumes)
    {
        var format = OutputFormat.Of(path);
        if (!format.HoldsPages && !(volumes == 1 && path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase)))
        {
            throw new ArgumentException(
                $"'{path}' cannot hold {(volumes > 1 ? $"{volumes} volumes" : "a volume")}. Use .tif.");
        }

        format.RequireFit(path, [page]);
    }

    public static void Write(string path, IEnumerable<(int Index, StoredImage Page)> pages, bool overwrite)
    {
        using var writer = new StackWriter(path, overwrite);
        foreach (var (index, page) in pages)
        {
            writer.Add(index, page);
        }

        writer.Commit();
    }

    public void Add(int index, StoredImage page)
    {
        page = ImageFile.RequireStorable(path, page);
        if (tiff is null)
        {
            held.Add(index, page);
        }
        else
        {
            tiff.Add(index, page);
        }
    }

    public void Commit()
    {
        if (tiff is null)
        {
            StoredImage[] pages = format.IsMatrix ? [AsOneArray()] : [.. held.Values];
            format.RequireFit(path, pages);
            format.Write(file.Stream, pages);
        }
        else
        {
            tiff.Finish();
        }

        file.Commit();
    }

    public void Dispose() => file.Dispose();

    private StoredImage AsOneArray()
    {
        var first = held.Values[0];
        var whole = new NdArray(new Shape(held.Count, first.Rows, first.Columns));
        foreach (var (index, page) in held)
        {
            page.Pixels.AsSpan().CopyTo(whole.Plane(index));
        }

        return new(whole, first.Format);
    }
}
