namespace ProxRepro.Imaging;

/// <summary>
/// Restores each channel and time point of a file as a volume, and writes its pages as it is done. The optics, PSFs,
/// memory and output format are checked before any solving.
/// </summary>
internal sealed class StackJob(BatchSettings settings, BatchInputs inputs, CancellationToken cancellation)
{
    private readonly Dictionary<(ImageMetadata Series, int Channel), VolumePlan> plans = [];

    /// <summary>Each channel's choices serve all its later time points, so that those do not flicker.</summary>
    private readonly Dictionary<VolumePlan, RestorationChoices> choices = [];

    /// <summary>The stretch of the job's progress that each volume fills.</summary>
    private readonly Dictionary<StackVolume, (double From, double To)> stages = [];

    private double totalWork;

    private (NdArray? Missing, string Name) Mask => inputs.Masks.FirstOrDefault();

    /// <summary>Returns one entry for each volume.</summary>
    public List<RestoredPage> Run(string path, string output, PsfFile? psfFile)
    {
        try
        {
            return Restore(path, output, psfFile);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"Cannot restore '{path}'. {error.Message}", error);
        }
    }

    private List<RestoredPage> Restore(string path, string output, PsfFile? psfFile)
    {
        using var file = new StackFile(path);
        Array.ForEach(file.Volumes, Plan);
        var first = file.Page(0);
        StackWriter.RequireFit(output, first.In(settings.Format ?? first.Format), file.Volumes.Length);
        VolumePlan[] channels = [.. file.Volumes[..file.Volumes[0].Channels].Select(PlanOf)];
        psfFile?.RequireFit(channels.Length);

        var results = new Dictionary<StackVolume, RestorationResult>();
        using (var writer = new StackWriter(output, settings.Overwrite))
        {
            // The colours within the same pages are separate volumes, and are written together.
            foreach (var samples in file.Volumes.GroupBy(volume => volume.Source))
            {
                RestoreAndWrite(file, [.. samples], writer, Path.GetDirectoryName(output)!, results);
            }

            psfFile?.WriteOnce([.. channels.Select(plan => plan.Psf)], channels[0].Geometry.VoxelSize);
            writer.Commit();
        }

        return [.. file.Volumes.Select(volume => Describe(file, path, volume, results[volume]))];
    }

    private VolumePlan PlanOf(StackVolume volume) => plans[(volume.Metadata, volume.Channel)];

    private void Plan(StackVolume volume)
    {
        settings.Like?.RequireFit(isVolume: true, volume.Channels, views: 1);
        MissingPixels.RequireFit(Mask.Missing, new Shape(volume.Size.Row, volume.Size.Column), Mask.Name);
        bool isNew = !plans.ContainsKey((volume.Metadata, volume.Channel));
        if (isNew)
        {
            var (options, like) = (settings.Volume, settings.Like?.OfChannel(volume.Channel));
            plans[(volume.Metadata, volume.Channel)] = new(
                volume.Geometry(options.VoxelSize),
                options.Microscope is null ? volume.OwnOf(inputs.VolumePsfs, "PSFs") : null,
                options with { Microscope = options.Microscope is { } given ? volume.Optics(given) : null },
                settings.Options,
                like);
        }

        double work = VolumeRestorer.Work(PlanOf(volume), searches: isNew && settings.Like is null);
        stages[volume] = (totalWork, totalWork += work);
    }

    private void RestoreAndWrite(
        StackFile file,
        StackVolume[] samples,
        StackWriter writer,
        string scratchFolder,
        Dictionary<StackVolume, RestorationResult> results)
    {
        var stores = new List<VoxelStore>();
        VoxelStore NewStore()
        {
            stores.Add(new VoxelFile(scratchFolder, samples[0].Size));
            return stores[^1];
        }

        try
        {
            var restored = Array.ConvertAll(samples, sample => Restore(file, sample, NewStore(), NewStore()));
            int[] pages = samples[0].Source.Pages;
            var stored = file.Page(pages[0]).Format;
            var format = settings.Format ?? stored;
            var clipping = Array.ConvertAll(samples, _ => new OutputClipping(format));
            foreach (var (depth, index) in pages.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                var page = file.Page(index).In(format);
                page = page with { Pixels = new NdArray(page.Pixels.Shape) };
                for (int sample = 0; sample < samples.Length; sample++)
                {
                    restored[sample].Plane(depth).AsSpan().CopyTo(page.Pixels.Plane(sample));
                    clipping[sample].Add(page.Pixels.Plane(sample));
                }

                var metadata = settings.Volume.VoxelSize is { } size
                    ? page.Metadata.WithVoxelNanometres([.. size])
                    : page.Metadata;
                writer.Add(index, (page with { Metadata = metadata }).WithHistory(restored[0].Result.History));
            }

            foreach (var (k, sample) in samples.Index())
            {
                results[sample] = RestoredPage.WithClipping(restored[k].Result, clipping[k], format != stored);
            }
        }
        finally
        {
            stores.ForEach(store => store.Dispose());
        }
    }

    private (RestorationResult Result, Func<int, NdArray> Plane) Restore(
        StackFile file, StackVolume volume, VoxelStore inspected, VoxelStore restored)
    {
        Observation Read(int depth)
        {
            var seen = Observation.From(file.Plane(volume, depth));
            return seen with { Missing = MissingPixels.Union(Mask.Missing, seen.Missing) };
        }

        var plan = PlanOf(volume);
        var done = VolumeRestorer.Run(
            new(Read, inspected, restored),
            plan,
            choices.GetValueOrDefault(plan) ?? settings.Like?.OfChannel(volume.Channel),
            settings.Options.During(stages[volume].From / totalWork, stages[volume].To / totalWork),
            plane => Picture(plane, volume),
            cancellation);
        choices[plan] = done.Result.Choices;
        return done;
    }

    private NdArray Picture(Func<int, NdArray> plane, StackVolume volume) =>
        settings.KeepPictures ? VolumeSections.Both(plane, volume.Size) : VolumeSections.Axial(plane, volume.Size);

    /// <summary>
    /// A result, with the choices for all channels of its series, so that it can serve for a whole file.
    /// </summary>
    private RestoredPage Describe(StackFile file, string path, StackVolume volume, RestorationResult result)
    {
        var series = Enumerable.Range(0, volume.Channels).Select(channel => choices[plans[(volume.Metadata, channel)]]);
        string name = Path.GetFileName(path) + (file.Volumes.Length > 1 ? $", {volume.Name}" : "");
        var format = settings.Format ?? file.Page(volume.Source.Pages[0]).Format;
        result = result.With(choices: RestorationChoices.OfStack(series));
        return new(name, volume.Source.Pages[0] + 1, result, format)
        {
            Channel = volume.Channel + 1,
            TimePoint = volume.Source.TimePoint + 1,
            Before = settings.KeepPictures ? Picture(depth => file.Plane(volume, depth).Pixels, volume) : null,
            PsfPictures = VolumeSections.OfPsf(result.Psfs[0]),
        };
    }
}
