namespace ProxRepro.Imaging;

/// <summary>Restores one file, or fuses several, page by page. All are read and checked before any solving.</summary>
internal sealed class ImageJob(BatchSettings settings, BatchInputs inputs, string[] paths)
{
    public List<RestoredPage> Run(string output, PsfFile? psfFile, CancellationToken cancellation)
    {
        var (psfs, masks) = (inputs.ImagePsfs.Length, inputs.Masks.Length);
        if (new[] { psfs, masks }.Any(count => count > 1 && count != paths.Length))
        {
            throw new ArgumentException(
                $"There are {paths.Length} views, {psfs} PSFs and {masks} masks. Give one per view.");
        }

        var files = Array.ConvertAll(paths, ImageFile.ReadPages);
        StoredImage[] pages = [.. files[0].Select(page => settings.Format is { } format ? page.In(format) : page)];
        OutputFormat.Of(output).RequireFit(output, pages);
        psfFile?.RequireFit(paths.Length);
        Observation[][] scenes =
            [.. pages.Select((_, page) => files.Select((_, view) => Observe(files, view, page)).ToArray())];

        var results = new List<RestoredPage>();
        for (int page = 0; page < pages.Length; page++)
        {
            var options = settings.Options.During((double)page / pages.Length, (page + 1.0) / pages.Length);
            var result = Restorer.Run(scenes[page], options, settings.Like, cancellation);
            var (before, format) = (files[0][page], pages[page].Format);
            var clipping = new OutputClipping(format);
            clipping.Add(result.Image.AsSpan());
            pages[page] = (pages[page] with { Pixels = result.Image }).WithHistory(result.History);
            string name = Path.GetFileName(paths[0]) + (pages.Length > 1 ? $", page {page + 1}" : "");
            result = RestoredPage.WithClipping(result, clipping, format != before.Format);
            results.Add(new(name, page + 1, result, format)
            {
                Before = settings.KeepPictures ? before.Pixels : null,
                PsfPictures = result.Psfs,
            });
        }

        results.ForEach(page => psfFile?.WriteOnce(page.Result.Psfs));
        ImageFile.WritePages(output, pages, settings.Overwrite);
        return results;
    }

    private Observation Observe(IReadOnlyList<StoredImage>[] files, int view, int page)
    {
        try
        {
            if (files[view].Count != files[0].Count)
            {
                throw new ArgumentException($"It has {files[view].Count} pages, and the first view {files[0].Count}.");
            }

            StoredImage image = files[view][page], first = files[0][page];
            var (missing, name) = inputs.Masks.ElementAtOrDefault(inputs.Masks.Length > 1 ? view : 0);
            MissingPixels.RequireFit(missing, image.Pixels.Shape, name);
            var psf = inputs.ImagePsfs.ElementAtOrDefault(inputs.ImagePsfs.Length > 1 ? view : 0);
            var seen = Observation.From(image);
            seen = (psf?.Invoke(seen) ?? seen) with { Missing = MissingPixels.Union(missing, seen.Missing) };

            // Views of different integer depths are brought to the first one's range.
            if (image.Format.IsInteger && first.Format.IsInteger && first.Format.Maximum != image.Format.Maximum)
            {
                double scale = first.Format.Maximum / image.Format.Maximum;
                seen = seen with { Image = seen.Image * scale, Format = first.Format };
            }

            // Making a frame checks the view's size, and that some pixel is known.
            _ = new Frame(seen, first.Pixels.Shape);
            return seen;
        }
        catch (ArgumentException error)
        {
            string where = files[0].Count > 1 ? $", page {page + 1}" : "";
            throw new InvalidDataException($"Cannot restore '{paths[view]}'{where}. {error.Message}", error);
        }
    }
}
