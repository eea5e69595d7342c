using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace ProxRepro.Imaging;

/// <summary>Keeps LibTiff's first error for the thread that caused it. By default it prints and carries on.</summary>
internal sealed class TiffErrors : TiffErrorHandler
{
    private static readonly TiffErrors Handler = new();

    [ThreadStatic]
    private static string? first;

    /// <summary>The first error since <see cref="Open"/> on this thread.</summary>
    public static string? First => first;

    public static Tiff? Open(Stream stream, string mode)
    {
        Tiff.SetErrorHandler(Handler);
        first = null;
        return Tiff.ClientOpen("TIFF", mode, stream, new BorrowedStream());
    }

    public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
        first ??= string.Format(CultureInfo.InvariantCulture, format, args);

    public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
    {
        // Warnings are about private tags and untidy directories, which most cameras and microscopes write.
    }

    private sealed class BorrowedStream : TiffStream
    {
        public override void Close(object clientData)
        {
            // The caller owns the stream.
        }
    }
}
