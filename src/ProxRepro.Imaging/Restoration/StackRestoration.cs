namespace ProxRepro.Imaging;

/// <summary>
/// Restores each channel and time point of a file as a volume, and writes its pages as they are done. The optics, PSFs,
/// memory and output format are checked before any solving.
/// </summary>
/// <param name="path">The stack.</param>
/// <param name="mask">The pixels that are missing in every plane, or none, with its name for messages.</param>
/// <param name="options">The choices that images have too.</param>
/// <param name="volumeOptions">The others.</param>
/// <param name="cancellation">Ends the work, and leaves no file.</param>
internal sealed class StackRestoration(
    string path,
    (NdArray? Missing, string Name) mask,
    RestorationOptions options,
    VolumeOptions volumeOptions,
    CancellationToken cancellation)
{
    private readonly List<RestoredPage> results = [];
    private readonly Dictionary<(ImageMetadata, int Channel), VolumePlan> plans = [];
    private readonly Dictionary<ImageMetadata, Choices> choices = [];

    /// <summary>
    /// The channels that have a model. It serves all their time points, so that those do not flicker.
    /// </summary>
    private readonly HashSet<VolumePlan> chosen = [];

    private double done, planned;

    /// <summary>One entry for each volume, whose pictures are sections through it.</summary>
    public List<RestoredPage> Run(string output, SampleFormat? format, bool overwrite)
    {
        try
        {
            using var file = new StackFile(path);
            Array.ForEach(file.Volumes, Plan);
            var first = file.Page(0);
            StackFile.RequireFit(output, first.In(format ?? first.Format), file.Volumes.Length);
            if (volumeOptions.PsfDestination is var (psfPath, mayReplace))
            {
                VolumePlan[] channels = [.. file.Volumes[..file.Volumes[0].Channels].Select(PlanOf)];
                StackFile.RequireFit(psfPath, new(NdArray.Vector(1), SampleFormat.SinglePrecision), channels.Length);
                VolumePlan.SavePsfs(channels, psfPath, mayReplace);
            }

            var pages = file.Volumes.GroupBy(volume => volume.Source)
                .SelectMany(samples => Restore(file, [.. samples], Path.GetDirectoryName(output)!, format));
            StackFile.Write(output, pages, file.Volumes[0].Size.Slice, overwrite);
            return results;
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"Cannot restore '{path}'. {error.Message}", error);
        }
    }

    private VolumePlan PlanOf(StackVolume volume) => plans[(volume.Metadata, volume.Channel)];

    private void Plan(StackVolume volume)
    {
        if (options.Like is { } earlier
            && (earlier.Channels.Length != volume.Channels || earlier.Channels[0].Regularization.Spacing is null))
        {
            throw new ArgumentException(
                "The result given as -Like is not that of a stack with these channels. Give one of this series.");
        }

        MissingPixels.RequireFit(mask.Missing, new Shape(volume.Size.Row, volume.Size.Column), mask.Name);
        bool isNew = !plans.ContainsKey((volume.Metadata, volume.Channel));
        if (isNew)
        {
            plans[(volume.Metadata, volume.Channel)] = new(volume, options, volumeOptions);
            choices.TryAdd(volume.Metadata, options.Like ?? new(new ChannelModel[volume.Channels], false, null));
        }

        planned += RestoredVolume.Work(PlanOf(volume), isNew && options.Like is null);
    }

    /// <summary>
    /// Restores the volumes that share some pages, which is one unless those are in colour, and gives the pages.
    /// </summary>
    private IEnumerable<(int Index, StoredImage Page)> Restore(
        StackFile file, StackVolume[] samples, string scratchFolder, SampleFormat? format)
    {
        var volumes = new List<(RestoredVolume Volume, RestorationResult Result, OutputClipping Clipping)>();
        var open = new List<RestoredVolume>();
        try
        {
            var source = samples[0].Source;
            var template = file.Page(source.Pages[0]);
            format ??= template.Format;
            foreach (var sample in samples)
            {
                open.Add(new(PlanOf(sample), scratchFolder));
                volumes.Add((open[^1], Restore(file, sample, open[^1]), new(format)));
            }

            foreach (var (depth, index) in source.Pages.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                var page = file.Page(index).In(format);
                page = page with { Pixels = page.Pixels.Clone() };
                foreach (var (sample, (volume, _, clipping)) in volumes.Index())
                {
                    volume.Overwrite(depth, page.Pixels.Plane(sample));
                    clipping.Add(page.Pixels.Plane(sample));
                }

                var metadata = volumeOptions.VoxelSize is { } size
                    ? VolumeOptions.Calibrated(page.Metadata, [.. size])
                    : page.Metadata;
                yield return (index, (page with { Metadata = metadata }).WithHistory(volumes[0].Result.History));
            }

            foreach (var (sample, (volume, result, clipping)) in samples.Zip(volumes))
            {
                List<Finding> findings =
                    clipping.Find(result.Noise) is { } clipped ? [.. result.Findings, clipped] : [.. result.Findings];
                var sections = new StoredImage(result.Image, format);
                results.Add(new(volume.Before(options), sections, result, findings) { Volume = sample });
            }
        }
        finally
        {
            open.ForEach(volume => volume.Dispose());
        }
    }

    private RestorationResult Restore(StackFile file, StackVolume source, RestoredVolume volume)
    {
        Observation Read(int depth)
        {
            var plane = file.Plane(source, depth);
            var missing = MissingPixels.WithTransparent(mask.Missing, plane.Alpha);
            return new(plane.Pixels) { Missing = missing, Format = plane.Format };
        }

        var plan = PlanOf(source);
        bool chooses = options.Like is null && !chosen.Contains(plan);
        void Report(double work) => options.Progress?.Invoke(Math.Min((done + work) / planned, 1));
        var result = volume.Restore(
            Read, choices[source.Metadata], chooses, options with { Progress = Report }, cancellation);
        done += RestoredVolume.Work(plan, chooses);
        chosen.UnionWith(volume.IsBlank ? [] : [plan]);
        return result;
    }
}
