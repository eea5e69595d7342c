namespace ProxRepro.Imaging;

/// <summary>One page as it was read and as it was written.</summary>
/// <param name="Before">The values of the first view.</param>
/// <param name="Page">What was written.</param>
/// <param name="Result">How it was restored.</param>
/// <param name="Findings">The result's, and what the file's format does to it.</param>
internal sealed record RestoredPage(NdArray Before, StoredImage Page, RestorationResult Result, List<Finding> Findings)
{
    /// <summary>The volume, if the pictures are sections through one.</summary>
    public StackVolume? Volume { get; init; }
}

/// <summary>Restores one file, or fuses several, page by page. All are read before any solving.</summary>
/// <param name="Paths">The views.</param>
/// <param name="Psfs">None, one for all views, or one for each; made for the shape of the image.</param>
/// <param name="Masks">None, one or one for each, each with its name for messages.</param>
/// <param name="Options">The choices for every page.</param>
internal sealed record FileRestoration(
    string[] Paths, Func<Shape, NdArray>[] Psfs, (NdArray Missing, string Name)[] Masks, RestorationOptions Options)
{
    public List<RestoredPage> Run(
        string output, SampleFormat? format, bool overwrite, CancellationToken cancellation)
    {
        if (new[] { Psfs.Length, Masks.Length }.Any(count => count > 1 && count != Paths.Length))
        {
            throw new ArgumentException(
                $"There are {Paths.Length} views, {Psfs.Length} PSFs and {Masks.Length} masks. Give one per view.");
        }

        var files = Array.ConvertAll(Paths, ImageFile.ReadPages);
        StoredImage[] templates = [.. files[0].Select(page => format is null ? page : page.In(format))];
        OutputFormat.Of(output).RequireFit(output, templates);
        Observation[][] scenes =
            [.. templates.Select((_, page) => files.Select((_, view) => Observe(files, view, page)).ToArray())];

        var results = new List<RestoredPage>();
        foreach (var (page, template) in templates.Index())
        {
            void Report(double done) => Options.Progress?.Invoke((page + done) / templates.Length);
            var result = Restorer.Restore(scenes[page], Options with { Progress = Report }, cancellation);
            var clipping = new OutputClipping(template.Format);
            clipping.Add(result.Image.AsSpan());
            results.Add(new(
                files[0][page].Pixels,
                (template with { Pixels = result.Image }).WithHistory(result.History),
                result,
                clipping.Find(result.Noise) is { } clipped ? [.. result.Findings, clipped] : [.. result.Findings]));
        }

        ImageFile.WritePages(output, [.. results.Select(each => each.Page)], overwrite);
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
            var (missing, name) = Masks.ElementAtOrDefault(Masks.Length > 1 ? view : 0);
            MissingPixels.RequireFit(missing, image.Pixels.Shape, name);

            // Views of different integer depths are brought to the first one's range.
            bool areIntegers = image.Format.IsInteger && first.Format.IsInteger;
            double scale = areIntegers ? first.Format.Maximum / image.Format.Maximum : 1;
            var observation = new Observation(scale == 1 ? image.Pixels : image.Pixels * scale)
            {
                Psf = Psfs.ElementAtOrDefault(Psfs.Length > 1 ? view : 0)?.Invoke(image.Pixels.Shape),
                Missing = MissingPixels.WithTransparent(missing, image.Alpha),
                Format = scale == 1 ? image.Format : first.Format,
                HasBands = !image.IsPhotograph,
                IsLinear = image.DeclaredGamma < 1.2,
            };
            _ = new Frame(observation, first.Pixels.Shape);
            return observation;
        }
        catch (ArgumentException error)
        {
            string where = files[0].Count > 1 ? $", page {page + 1}" : "";
            throw new InvalidDataException($"Cannot restore '{Paths[view]}'{where}. {error.Message}", error);
        }
    }
}
