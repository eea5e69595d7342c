using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ProxRepro.Imaging;

/// <summary>A PNG file is a signature and then chunks, each with a length, a type and a CRC.</summary>
internal sealed record PngChunk(string Type, ReadOnlyMemory<byte> Data)
{
    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(
        entry => Enumerable.Range(0, 8).Aggregate((uint)entry, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320)))];

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    public static List<PngChunk> ReadAll(byte[] file)
    {
        var chunks = new List<PngChunk>();
        for (int start = Signature.Length; chunks is not [.., { Type: "IEND" }]; start += chunks[^1].Data.Length + 12)
        {
            var whole = Bytes.Part(file, start, ReadUInt32BigEndian(Bytes.Part(file, start, 4)) + 12L);
            chunks.Add(Crc(whole[4..^4]) == ReadUInt32BigEndian(whole[^4..])
                ? new(Encoding.Latin1.GetString(whole[4..8]), file.AsMemory(start + 8, whole.Length - 12))
                : throw FileChecks.Damaged($"the PNG chunk at byte {start} fails its checksum"));
        }

        return chunks;
    }

    public static byte[] BigEndian(int value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    public uint Number(int offset) => ReadUInt32BigEndian(Data.Span.Part(offset, 4));

    public void Write(Stream stream)
    {
        byte[] body = [.. Encoding.Latin1.GetBytes(Type), .. Data.Span];
        stream.Write([.. BigEndian(Data.Length), .. body, .. BigEndian((int)Crc(body))]);
    }

    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = CrcTable[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return ~crc;
    }
}
