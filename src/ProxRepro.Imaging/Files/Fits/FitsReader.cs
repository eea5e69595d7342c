namespace ProxRepro.Imaging;

/// <summary>Finds the images of a FITS file. Each plane of each image is a page.</summary>
internal static class FitsReader
{
    public static ReadOnlySpan<byte> Magic => "SIMPLE  "u8;

    /// <param name="stream">The file.</param>
    /// <param name="extension">The name or number of the only units to read, or null.</param>
    public static List<LazyPage> List(Stream stream, string? extension)
    {
        var units = new List<FitsUnit> { new(stream, 0) };
        while (units[^1].End is var end && end < stream.Length
            && "XTENSION"u8.StartsWith(stream.ReadAt(end, Math.Min(8, stream.Length - end))))
        {
            units.Add(new(stream, end));
        }

        // Zeros after the last unit are padding; anything else is a unit that was missed.
        long rest = Math.Clamp(stream.Length - units[^1].End, 0, 1 << 16);
        if (rest >= FitsHeader.BlockBytes && stream.ReadAt(units[^1].End, rest).AsSpan().ContainsAnyExcept("\0 "u8))
        {
            throw FileChecks.Damaged("what follows its last FITS unit is not a header");
        }

        var images = Choose(units, extension);
        byte[] Copy(long start, long end) =>
            [.. stream.ReadAt(Math.Min(start, stream.Length), Math.Max(Math.Min(end, stream.Length) - start, 0)),
             .. new byte[Math.Max(end - Math.Max(start, stream.Length), 0)]];
        bool isWhole = extension is null;
        var primary = new Lazy<byte[]>(
            () => images[0] == units[0] || (units[0].IsImage && !isWhole) ? [] : Copy(0, units[0].End));
        var pages = new List<LazyPage>();
        foreach (var (index, image) in images.Index())
        {
            var metadata = image.ToMetadata();
            var neighbours = new Lazy<FitsNeighbours>(() => new(
                primary.Value,
                isWhole && index == 0 ? Copy(units[0].End, image.Start) : [],
                isWhole ? Copy(image.End, images.ElementAtOrDefault(index + 1)?.Start ?? units[^1].End) : []));
            StoredImage Read(int plane) => image.Read(plane) with { Details = new() { Carried = neighbours.Value } };
            pages.AddRange(Enumerable.Range(0, image.Planes).Select(
                plane => new LazyPage(image.PlaneLength, () => Read(plane)) { Metadata = metadata }));
        }

        return pages;
    }

    private static List<FitsUnit> Choose(List<FitsUnit> units, string? extension)
    {
        var asked = units.Where((unit, number) => extension is null || extension == $"{number}"
            || extension.Equals(unit.Name, StringComparison.OrdinalIgnoreCase)).ToList();
        if (asked.Exists(unit => unit.Header.Text("ZIMAGE") == "T" && (extension is not null || !unit.IsAncillary)))
        {
            throw new InvalidDataException("it is a tile-compressed FITS file. Expand it with funpack or Astropy.");
        }

        var images = asked.FindAll(unit => unit.IsImage);
        string others = string.Join(", ", units.Index().Where(unit => unit.Item.IsImage)
            .Select(unit => $"{unit.Index} {unit.Item.Name}".TrimEnd()));
        return images.Count == 0
            ? throw new InvalidDataException(others.Length == 0
                ? "it is a FITS file of tables or headers, with no image. Save the image as an image extension."
                : $"it has no image extension '{extension}'. Choose among {others}.")
            : images.TrueForAll(image => image.IsAncillary) ? images
            : images.FindAll(image => !image.IsAncillary);
    }
}
