using System.Xml;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using static ProxRepro.Imaging.OmeImage;

namespace ProxRepro.Imaging;

/// <summary>Describes stacks in OME-XML. What was read is edited, so instruments and annotations are kept.</summary>
internal static class OmeWriter
{
    private static readonly XNamespace Schema = "http://www.openmicroscopy.org/Schemas/OME/2016-06";

    public static string? TypeOf(PageLayout layout) => (layout.Kind, layout.Bits) switch
    {
        (SampleKind.FloatingPoint, 32) => "float",
        (SampleKind.FloatingPoint, 64) => "double",
        (SampleKind.UnsignedInteger, <= 32) => $"uint{layout.Bits}",
        (SampleKind.SignedInteger, <= 32) => $"int{layout.Bits}",
        _ => null,
    };

    public static void Write(List<TiffStack> stacks)
    {
        var source = (stacks[0].Metadata.Source as OmeImage)?.Element.Parent;
        var root = source is null ? new XElement(Schema + "OME") : new XElement(source);
        root.SetAttributeValue("UUID", null);
        Children(root, "Image").Remove();
        int firstPage = 0;
        foreach (var stack in stacks)
        {
            var old = stack.Metadata.Source is OmeImage read && read.Element.Parent == source ? read.Element : null;
            var image = old is null ? Create(root, "Image", Create(root, "Pixels")) : new XElement(old);
            Insert(root, image, "StructuredAnnotations", "ROI");
            Identify(root, image);
            DescribePixels(root, new OmeImage(image).Pixels!, stack, firstPage);
            DescribeOptics(root, image, stack.Metadata);
            stack.SetColorMaps(table => !table.SequenceEqual(ImageChannel.Ramp(0, Brightest(table))));
            firstPage += stack.Pages.Length;
        }

        stacks[0].Pages[0][TiffTag.IMAGEDESCRIPTION] =
            TiffEntry.Of("""<?xml version="1.0" encoding="UTF-8"?>""" + root.ToString(SaveOptions.DisableFormatting));
    }

    private static void DescribePixels(XElement root, XElement pixels, TiffStack stack, int firstPage)
    {
        var (metadata, layout) = (stack.Metadata, stack.Layout);
        bool keepsPlanes = stack.IsWhole && "TZ".All(axis => Whole(pixels, $"Size{axis}") == metadata.Count(axis))
            && Whole(pixels, "SizeC") == metadata.ChannelCount * layout.Samples;
        var planes = Children(keepsPlanes ? pixels : null, "Plane").ToList();
        planes.ForEach(plane => Children(plane, "HashSHA1").Remove());
        pixels.RemoveNodes();
        Identify(root, pixels);

        double largest = stack.Pages.Max(tags => tags.GetValueOrDefault(TiffTag.MAXSAMPLEVALUE)?[0] ?? double.MaxValue);
        Set(pixels, ("DimensionOrder", "XY" + string.Concat(metadata.Order.Reverse())), ("Type", TypeOf(layout)));
        Set(pixels, ("SizeX", layout.Columns), ("SizeY", layout.Rows), ("SizeZ", metadata.Slices));
        Set(pixels, ("SizeC", metadata.ChannelCount * layout.Samples), ("SizeT", metadata.TimePoints));
        Set(pixels, ("BigEndian", false), ("Interleaved", layout.Samples > 1 ? !layout.IsPlanar : null));
        Set(pixels, ("SignificantBits", Math.Min(Math.ILogB(largest) + 1, layout.Bits)));
        string unit = Units.Symbol(metadata.Unit) ?? (metadata.Unit == "pixel" ? "pixel" : "reference frame");
        SetMeasure(pixels, "PhysicalSizeX", metadata.VoxelWidth, unit, Micrometre);
        SetMeasure(pixels, "PhysicalSizeY", metadata.VoxelHeight, unit, Micrometre);
        SetMeasure(pixels, "PhysicalSizeZ", metadata.VoxelDepth, unit, Micrometre);
        SetMeasure(pixels, "TimeIncrement", metadata.TimeStep, "s", "s");

        foreach (var channel in Enumerable.Range(0, metadata.ChannelCount).Select(metadata.Channel))
        {
            var element = channel.Source is XElement old && old.Name.Namespace == root.Name.Namespace
                ? new XElement(old)
                : Create(root, "Channel");
            pixels.Add(element);
            Identify(root, element);
            Set(element, ("Name", channel.Name is { } name ? string.Concat(name.Where(IsWritable)) : null));
            Set(element, ("SamplesPerPixel", layout.Samples), ("AcquisitionMode", channel.AcquisitionMode));
            Set(element, ("Color", channel.LookupTable is { } table ? (Brightest(table) << 8) | 0xFF : null));
            SetMeasure(element, "EmissionWavelength", channel.Wavelength, "nm", "nm");
            SetMeasure(element, "ExcitationWavelength", channel.ExcitationWavelength, "nm", "nm");
        }

        pixels.Add(Set(Create(root, "TiffData"), ("IFD", firstPage), ("PlaneCount", stack.Pages.Length)), planes);
    }

    /// <summary>Optics that differ from those read get an instrument of their own.</summary>
    private static void DescribeOptics(XElement root, XElement image, ImageMetadata metadata)
    {
        if (new OmeImage(image).Optics == (metadata.NumericalAperture, metadata.RefractiveIndex))
        {
            return;
        }

        var objective = Set(Create(root, "Objective"), ("LensNA", metadata.NumericalAperture));
        var instrument = Create(root, "Instrument", objective);
        Insert(root, instrument, "Image");
        Identify(root, instrument);
        Identify(root, objective);
        Children(image, "InstrumentRef").Concat(Children(image, "ObjectiveSettings")).Remove();
        var settings = Set(Create(root, "ObjectiveSettings"), ("ID", Text(objective, "ID")));
        XElement[] references =
        [
            Set(Create(root, "InstrumentRef"), ("ID", Text(instrument, "ID"))),
            Set(settings, ("RefractiveIndex", metadata.RefractiveIndex)),
        ];
        Insert(image, references, "ImagingEnvironment", "StageLabel", "Pixels");
    }

    private static bool IsWritable(char letter) => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter);

    private static int Brightest(IReadOnlyList<byte> table) => (table[255] << 16) | (table[511] << 8) | table[767];

    private static XElement Create(XElement root, string name, object? content = null) =>
        new(root.Name.Namespace + name, content);

    /// <summary>The schema fixes the order of elements, so a new one goes before those that must follow it.</summary>
    private static void Insert(XElement parent, object content, params string[] followers)
    {
        var next = parent.Elements().FirstOrDefault(child => followers.Contains(child.Name.LocalName));
        Action<object> add = next is null ? parent.Add : next.AddBeforeSelf;
        add(content);
    }

    /// <summary>Keeps an element's ID, which others may refer to, unless it is missing or taken.</summary>
    private static void Identify(XElement root, XElement element)
    {
        var taken = root.Descendants(element.Name).Where(other => other != element).Select(other => Text(other, "ID"))
            .Append(null).ToHashSet();
        var candidates = Enumerable.Range(0, int.MaxValue).Select(number => $"{element.Name.LocalName}:{number}");
        Set(element, ("ID", candidates.Prepend(Text(element, "ID")).First(id => !taken.Contains(id))));
    }

    private static XElement Set(XElement element, params (string Name, object? Value)[] attributes)
    {
        Array.ForEach(attributes, attribute => element.SetAttributeValue(attribute.Name, attribute.Value));
        return element;
    }

    /// <summary>Schemas before 2015 have no units, so the usual unit is stated only where it was before.</summary>
    private static void SetMeasure(XElement element, string name, double? value, string unit, string usualUnit)
    {
        bool statesUnit = unit != usualUnit || Text(element, name + "Unit") is not null;
        Set(element, (name, value), (name + "Unit", value is not null && statesUnit ? unit : null));
    }
}
