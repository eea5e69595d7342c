namespace ProxRepro.Imaging;

/// <summary>Pages as the planes of one array, and what it takes to make pages of such an array again.</summary>
/// <param name="Pixels">The planes of all pages, in order.</param>
/// <param name="Pages">The pages. So that theirs can be freed, each has the whole array as its pixels.</param>
internal sealed record PageStack(NdArray Pixels, StoredImage[] Pages)
{
    /// <summary>Reads pages one at a time. A lone page keeps its shape.</summary>
    public static PageStack Read(PageReader file, IReadOnlyList<int> indices)
    {
        var pages = new List<StoredImage>();
        (NdArray? pixels, Shape shape) = (null, default);
        foreach (var page in file.Read(indices))
        {
            shape = pages.Count == 0 ? page.Pixels.Shape : shape;
            pixels ??= indices.Count == 1
                ? page.Pixels
                : new(new(indices.Count * shape.Planes, shape.Rows, shape.Columns));
            if (page.Pixels.Shape != shape)
            {
                throw new InvalidDataException(
                    $"'{file.Path}' has pages of {shape} and of {page.Pixels.Shape}, which make no stack. "
                    + "Import them one by one.");
            }

            page.Pixels.AsSpan().CopyTo(pixels.AsSpan()[(pages.Count * shape.Length)..]);
            pages.Add(page with { Pixels = pixels });
        }

        return new(pixels!, [.. pages]);
    }
}
