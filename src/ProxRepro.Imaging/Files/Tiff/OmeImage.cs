using System.Globalization;
using System.Xml.Linq;

namespace ProxRepro.Imaging;

/// <summary>One Image element of OME-XML, and what it says of axes, calibration, channels and optics.</summary>
internal sealed class OmeImage(XElement image)
{
    public const string Micrometre = "\u00B5m";

    public XElement Element => image;

    public XElement? Pixels => Children(image, "Pixels").FirstOrDefault();

    /// <summary>The objective's aperture, and the index as stated or else as usual for its medium.</summary>
    public (double? Aperture, double? Index) Optics
    {
        get
        {
            var settings = Children(image, "ObjectiveSettings").FirstOrDefault();
            var objectives = Children(image.Parent, "Instrument").SelectMany(each => Children(each, "Objective"))
                .Where(each => settings is null || Text(each, "ID") == Text(settings, "ID")).ToList();
            var objective = objectives is [var only] ? only : null;
            double? usual = Text(objective, "Immersion") switch
            {
                "Air" => 1,
                "Water" or "WaterDipping" => 1.333,
                "Glycerol" => 1.47,
                "Oil" => 1.515,
                _ => null,
            };
            return (Number(objective, "LensNA"), Number(settings, "RefractiveIndex") ?? usual);
        }
    }

    /// <summary>By local name, since each year's schema has its own namespace.</summary>
    public static IEnumerable<XElement> Children(XElement? parent, string name) =>
        parent?.Elements().Where(child => child.Name.LocalName == name) ?? [];

    public static string? Text(XElement? element, string name) => element?.Attribute(name)?.Value;

    public static int? Whole(XElement? element, string name) =>
        int.TryParse(Text(element, name), CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <param name="samples">The samples in a page, which OME counts as channels.</param>
    public ImageMetadata ToMetadata(int samples)
    {
        var pixels = Pixels;
        string order = string.Concat((Text(pixels, "DimensionOrder") ?? "XYZCT").Skip(2).Reverse());
        string unit = Text(pixels, "PhysicalSizeXUnit") ?? Micrometre;
        int Count(string name) => Whole(pixels, name) ?? 1;
        double? Size(string name) => Measure(pixels, name, Micrometre, unit);
        var metadata = new ImageMetadata
        {
            TimePoints = Count("SizeT"),
            Slices = Count("SizeZ"),
            ChannelCount = Math.Max(Count("SizeC") / samples, 1),
            Order = order,
            VoxelDepth = Size("PhysicalSizeZ"),
            VoxelHeight = Size("PhysicalSizeY"),
            VoxelWidth = Size("PhysicalSizeX"),
            TimeStep = Units.Positive(
                Number(pixels, "TimeIncrement") * Units.Seconds(Text(pixels, "TimeIncrementUnit"))),
            NumericalAperture = Optics.Aperture,
            RefractiveIndex = Optics.Index,
            Source = this,
        };
        return string.Concat(order.Order()) != "CTZ" || Math.Min(metadata.TimePoints, metadata.Slices) < 1
            || metadata.PageCount > int.MaxValue
            ? throw FileChecks.Damaged("the axes in its OME description make no sense")
            : metadata with
            {
                Unit = (metadata.VoxelWidth ?? metadata.VoxelHeight ?? metadata.VoxelDepth) is null ? null : unit,
                Channels = [.. Children(pixels, "Channel").Take(metadata.ChannelCount).Select(ToChannel)],
            };
    }

    private static double? Number(XElement? element, string name) => Units.Positive(Text(element, name));

    /// <summary>An attribute with its companion for the unit, converted to another.</summary>
    private static double? Measure(XElement? element, string name, string usualUnit, string unit)
    {
        string own = Text(element, name + "Unit") ?? usualUnit;
        double? scale = own == unit ? 1 : Units.Nanometres(own) / Units.Nanometres(unit);
        return Units.Positive(Number(element, name) * scale);
    }

    private static ImageChannel ToChannel(XElement channel) => new()
    {
        Name = Text(channel, "Name"),
        Wavelength = Measure(channel, "EmissionWavelength", "nm", "nm"),
        ExcitationWavelength = Measure(channel, "ExcitationWavelength", "nm", "nm"),
        AcquisitionMode = Text(channel, "AcquisitionMode"),
        LookupTable = Whole(channel, "Color") is { } rgba ? ImageChannel.Ramp(0, rgba >>> 8) : null,
        Source = channel,
    };
}
