using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>JPEG and fax through LibTiff.NET, which is handed each block as a TIFF file of one strip.</summary>
internal sealed class LibTiffCodecs : TiffErrorHandler
{
    private static readonly LibTiffCodecs Handler = new();

    [ThreadStatic]
    private static string? complaint;

    public static int Expand(TiffBlock block, byte[] buffer)
    {
        var (tags, data) = Describe(block);
        using var file = new MemoryStream();
        file.Position = TiffTags.HeaderBytes;
        file.Write(data);
        tags.SetStrips(TiffTags.HeaderBytes, data.Length, 1);
        TiffTags.Finish(file, [tags]);
        file.Position = 0;

        Tiff.SetErrorHandler(Handler);
        complaint = null;
        int length = FileChecks.Guard(() =>
        {
            using var tiff = Tiff.ClientOpen("TIFF", "rc", file, new TiffStream());
            if (tags.ContainsKey(TiffTag.YCBCRSUBSAMPLING))
            {
                tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
            }

            return tiff.ReadEncodedStrip(0, buffer, 0, Math.Min(buffer.Length, tiff.StripSize()));
        });
        return complaint is null ? length : throw FileChecks.Damaged(complaint);
    }

    public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
        complaint ??= string.Format(CultureInfo.InvariantCulture, format, args);

    /// <summary>A fax line of the wrong length is only a warning. JPEG has been checked before it gets here.</summary>
    public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
    {
        if (method.Contains("Fax", StringComparison.Ordinal))
        {
            ErrorHandler(tif, method, format, args);
        }
    }

    private static (TiffTags Tags, byte[] Data) Describe(TiffBlock block)
    {
        var (directory, data, rows, columns, samples, bits) = block;
        var scheme = (Compression)directory.Number(TiffTag.COMPRESSION);
        var colors = Photometric.MINISBLACK;
        var tags = new TiffTags();
        if (scheme == Compression.JPEG)
        {
            data = directory[TiffTag.JPEGTABLES]?.Data is [0xFF, 0xD8, .. var tables, 0xFF, 0xD9] && data.Length > 2
                ? [0xFF, 0xD8, .. tables, .. data.AsSpan(2)]
                : data;
            var frame = JpegFrame.Check(data);
            if (frame.Rows < rows || (frame.Columns, frame.Components.Length, 8) != (columns, samples, bits))
            {
                throw FileChecks.Damaged("a JPEG strip is not of the size that the TIFF says");
            }

            rows = frame.Rows;
            if (samples == 3 && directory.Number(TiffTag.PHOTOMETRIC) == (int)Photometric.YCBCR)
            {
                colors = Photometric.YCBCR;
                tags[TiffTag.YCBCRSUBSAMPLING] = TiffEntry.Shorts(frame.Components[0].Across, frame.Components[0].Down);
            }
        }
        else if (scheme == Compression.CCITTFAX3)
        {
            tags[TiffTag.GROUP3OPTIONS] = TiffEntry.Longs(directory.Number(TiffTag.GROUP3OPTIONS));
        }

        tags.SetLayout(rows, columns, samples, bits, scheme, colors);
        return (tags, data);
    }
}
