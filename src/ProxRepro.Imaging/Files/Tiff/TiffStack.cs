using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>Pages of one size that have been written and still need their description. It holds no pixels.</summary>
/// <param name="Metadata">What is true of these pages.</param>
/// <param name="IsWhole">They are all the pages that the metadata was read with, in order.</param>
/// <param name="Pages">Their tags.</param>
/// <param name="Layout">What they have in common.</param>
internal sealed record TiffStack(ImageMetadata Metadata, bool IsWhole, TiffTags[] Pages, PageLayout Layout)
{
    public bool HasOptics => (Metadata.NumericalAperture ?? Metadata.RefractiveIndex) is not null
        || Metadata.Channels.Any(channel => channel.Wavelength is not null);

    /// <summary>Gives the pages of each channel the lookup table that their description cannot hold.</summary>
    public void SetColorMaps(Func<IReadOnlyList<byte>, bool> isNeeded)
    {
        var maps = Metadata.Channels.Select(channel => channel.LookupTable is { } table && isNeeded(table)
            ? TiffEntry.Shorts(table.Select(level => 257L * level))
            : null).ToList();
        foreach (var (index, tags) in Pages.Index())
        {
            if (Layout.Samples == 1 && maps.ElementAtOrDefault(Metadata.Coordinate(index, 'C')) is { } map)
            {
                tags[TiffTag.COLORMAP] = map;
                tags[TiffTag.PHOTOMETRIC] = TiffEntry.Shorts(
                    (long)(Layout is { Kind: SampleKind.UnsignedInteger, Bits: 8 }
                        ? Photometric.PALETTE
                        : Photometric.MINISBLACK));
            }
        }
    }
}
