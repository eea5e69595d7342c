using static System.Buffers.Binary.BinaryPrimitives;

namespace ProxRepro.Imaging;

/// <summary>The segments of a JPEG stream, checked from its start to its end.</summary>
internal sealed class JpegFrame
{
    private const byte Progressive = 0xC2, HuffmanTables = 0xC4, EndOfImage = 0xD9, Scan = 0xDA, Restarts = 0xDD;
    private const int MostScans = 500;

    private readonly List<(int Start, int Interval, int Components)> scans = [];

    private JpegFrame()
    {
    }

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public bool IsProgressive { get; private set; }

    public JpegComponent[] Components { get; private set; } = [];

    /// <summary>The coding units between restart markers, or 0.</summary>
    public int RestartInterval { get; private set; }

    /// <summary>By class and number: the count of codes of each length from 1 to 16, then their symbols.</summary>
    public Dictionary<int, byte[]> Tables { get; } = [];

    /// <summary>A sequential frame that sends some, but not all, of its components together.</summary>
    public bool IsPartlyInterleaved => !IsProgressive && scans.Count > 1 && scans.Exists(scan => scan.Components > 1);

    /// <summary>The JFIF and EXIF segments.</summary>
    public List<byte[]> Notes { get; } = [];

    public static JpegFrame Check(byte[] file)
    {
        var frame = new JpegFrame();
        int at = 2;
        for (var marker = Bytes.Part(file, at, 2); marker is not [0xFF, EndOfImage]; marker = Bytes.Part(file, at, 2))
        {
            if (marker is not [0xFF, >= 0xC0 and not (0xFF or (>= 0xD0 and <= 0xD8))])
            {
                at++;
                continue;
            }

            var segment = Bytes.Part(file, at + 4, ReadUInt16BigEndian(Bytes.Part(file, at + 2, 2)) - 2);
            at += 4 + segment.Length;
            if (marker[1] != Scan)
            {
                frame.Add(marker[1], segment, file.Length);
            }
            else
            {
                frame.scans.Add((at - 4 - segment.Length, frame.RestartInterval, segment.Part(0, 1)[0]));
                at = frame.scans.Count <= MostScans
                    ? new JpegScan(frame, segment, file, at).Check()
                    : throw new InvalidDataException($"it has over {MostScans} JPEG scans, the limit. Save it again.");
            }
        }

        return frame.Components.Length > 0 && frame.Components.All(component => component.Finished == ulong.MaxValue)
            ? frame
            : throw FileChecks.Damaged("some of its JPEG scans are missing");
    }

    /// <summary>
    /// The file with the restart interval stated before each scan. ImageSharp counts on from the scan before unless it
    /// is, and returns wrong pixels.
    /// </summary>
    public byte[] WithIntervalsRestated(byte[] file)
    {
        var restated = new List<byte>(file);
        foreach (var (start, interval, _) in scans.Skip(1).Where(scan => scan.Interval > 0).Reverse())
        {
            restated.InsertRange(start, [0xFF, Restarts, 0, 4, (byte)(interval >> 8), (byte)interval]);
        }

        return [.. restated];
    }

    private void Add(byte marker, ReadOnlySpan<byte> segment, int fileLength)
    {
        switch (marker)
        {
            case <= Progressive when segment is [8, ..]:
                IsProgressive = marker == Progressive;
                ReadSize(segment, fileLength);
                break;
            case HuffmanTables:
                for (; segment.Length > 0; segment = segment[(1 + Tables[segment[0]].Length)..])
                {
                    int symbols = segment.Part(1, 16).ToArray().Sum(count => count);
                    Tables[segment[0]] = segment.Part(1, 16 + symbols).ToArray();
                }

                break;
            case <= 0xCF:
                throw new InvalidDataException(
                    "12-bit, lossless and arithmetic JPEG are not supported. Convert it to PNG or plain TIFF.");
            case Restarts:
                RestartInterval = ReadUInt16BigEndian(segment.Part(0, 2));
                break;
            case 0xE0 or 0xE1:
                Notes.Add(segment.ToArray());
                break;
        }
    }

    private void ReadSize(ReadOnlySpan<byte> segment, int fileLength)
    {
        bool isFirst = Components.Length == 0;
        (Rows, Columns) = (ReadUInt16BigEndian(segment.Part(1, 5)), ReadUInt16BigEndian(segment[3..]));
        FileChecks.RequireSize((double)Rows * Columns);
        Components = [.. segment.Part(6, 3 * segment[5]).ToArray().Chunk(3)
            .Select(entry => new JpegComponent(entry[0], entry[1] >> 4, entry[1] & 15))];

        // A block of 64 pixels takes at least one bit.
        if (!isFirst || Components.Length is < 1 or > 4 || (double)Rows * Columns > 512.0 * fileLength
            || Components.Any(component => component is not { Across: >= 1 and <= 4, Down: >= 1 and <= 4 }))
        {
            throw FileChecks.Damaged("its JPEG header does not fit its data");
        }
    }
}
