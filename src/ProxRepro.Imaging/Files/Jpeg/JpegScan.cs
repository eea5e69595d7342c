using System.Numerics;

namespace ProxRepro.Imaging;

/// <summary>
/// Walks the Huffman codes of a JPEG scan without computing pixels. JPEG has no checksum, so damage shows only as codes
/// that do not come out even with the blocks; ImageSharp does not look, and LibTiff only warns.
/// </summary>
internal sealed class JpegScan
{
    /// <summary>The stray bytes that some cameras leave after sound data.</summary>
    private const int Slack = 7, Last = 63;

    private readonly JpegFrame frame;
    private readonly byte[] file;
    private readonly (JpegComponent Component, byte[]? Dc, byte[]? Ac)[] parts;
    private readonly int first, last;
    private readonly bool isRefinement;
    private int at, current, bitsLeft, ones, emptyBlocks;

    public JpegScan(JpegFrame frame, ReadOnlySpan<byte> header, byte[] file, int start)
    {
        (this.frame, this.file, at) = (frame, file, start);
        int count = header.Part(0, 1)[0];
        var band = header.Part(1 + (2 * count), 3);
        var unused = frame.Components.ToList();
        parts = [.. header.Slice(1, 2 * count).ToArray().Chunk(2).Select(entry =>
        {
            // Some writers give all components one name, and mean them in order.
            int index = unused.FindIndex(component => component.Id == entry[0]);
            var component = index >= 0 ? unused[index] : throw Damaged();
            unused.RemoveAt(index);
            var (dc, ac) = (entry[1] >> 4, 16 + (entry[1] & 15));
            return (component, frame.Tables.GetValueOrDefault(dc), frame.Tables.GetValueOrDefault(ac));
        })];
        (first, last, isRefinement) = frame.IsProgressive ? (band[0], band[1], band[2] > 15) : (0, Last, false);
        if (count == 0 || first > last || last > Last || (frame.IsProgressive && (first == 0 ? last > 0 : count > 1)))
        {
            throw Damaged();
        }

        foreach (var part in parts)
        {
            part.Component.Finished |= !frame.IsProgressive || (band[2] & 15) == 0 ? Band(first, last) : 0;
        }
    }

    /// <summary>Returns the position of the marker after the scan.</summary>
    public int Check()
    {
        // A scan of one component goes block by block, and one of several by coding units.
        var alone = parts is [var only] ? only.Component : null;
        static int Units(int pixels, int own, int most) => ((pixels * own) + (8 * most) - 1) / (8 * most);
        int units = Units(frame.Columns, alone?.Across ?? 1, frame.Components.Max(component => component.Across))
            * Units(frame.Rows, alone?.Down ?? 1, frame.Components.Max(component => component.Down));
        for (int unit = 0; unit < units; unit++)
        {
            if (unit > 0 && frame.RestartInterval > 0 && unit % frame.RestartInterval == 0)
            {
                at = NextMarker() == 0xD0 + (((unit / frame.RestartInterval) - 1) % 8) ? at + 2 : throw Damaged();
            }

            foreach (var (component, dc, ac) in parts)
            {
                for (int block = alone is null ? component.Across * component.Down : 1; block > 0; block--)
                {
                    if (first == 0)
                    {
                        WalkBlock(dc, ac);
                    }
                    else
                    {
                        WalkBand(ac, ref (component.NonZero ??= new ulong[units])[unit]);
                    }
                }
            }
        }

        NextMarker();
        return at;
    }

    private static ulong Band(int from, int to) =>
        from > to ? 0 : (ulong.MaxValue << from) & (ulong.MaxValue >> (Last - to));

    private static InvalidDataException Damaged() => FileChecks.Damaged("its JPEG data does not match its size");

    /// <summary>The mean of a block, and in a baseline scan its other coefficients.</summary>
    private void WalkBlock(byte[]? dc, byte[]? ac)
    {
        ones = 0;
        Bits(isRefinement ? 1 : Symbol(dc));
        int index = 1;
        for (int symbol; index <= last && (symbol = Symbol(ac)) != 0; index += (symbol >> 4) + 1)
        {
            Bits(symbol & 15);
        }

        // A full block made of zero bits alone is a stretch of the file that was wiped.
        if (index > Last + 1 || (index > Last && ones == 0))
        {
            throw Damaged();
        }
    }

    /// <summary>A band of a progressive block. Refining it takes a bit for each coefficient that is not zero.</summary>
    private void WalkBand(byte[]? ac, ref ulong nonZero)
    {
        int index = first;
        for (; emptyBlocks == 0 && index <= last; index++)
        {
            int symbol = Symbol(ac), zeros = symbol >> 4, size = symbol & 15;
            if (size == 0 && zeros < 15)
            {
                emptyBlocks = (1 << zeros) + Bits(zeros);
                break;
            }

            Bits(size);
            for (; index <= last; index++)
            {
                if (isRefinement && ((nonZero >> index) & 1) == 1)
                {
                    Bits(1);
                }
                else if (zeros-- == 0)
                {
                    break;
                }
            }

            nonZero |= size == 0 ? 0 : index <= last ? 1UL << index : throw Damaged();
        }

        if (emptyBlocks > 0)
        {
            emptyBlocks--;
            Bits(isRefinement ? BitOperations.PopCount(nonZero & Band(index, last)) : 0);
        }
    }

    /// <summary>Codes of one length are consecutive, and start at twice the end of the length before.</summary>
    private int Symbol(byte[]? table)
    {
        for (int length = 0, rank = 0, skipped = 16; table is not null && length < 16; length++)
        {
            rank = (2 * rank) + Bits(1);
            if (rank < table[length])
            {
                return table[skipped + rank];
            }

            (rank, skipped) = (rank - table[length], skipped + table[length]);
        }

        throw Damaged();
    }

    private int Bits(int count)
    {
        int value = 0;
        for (; count > 0; count--)
        {
            if (bitsLeft == 0)
            {
                // In the data, 0xFF is followed by 0; anything else is a marker that has come too early.
                (current, bitsLeft) = (at + 1 < file.Length ? file[at++] : throw FileChecks.Truncated(), 8);
                at += current != 0xFF ? 0 : file[at] == 0 ? 1 : throw Damaged();
            }

            value = (value << 1) | ((current >> --bitsLeft) & 1);
        }

        ones |= value;
        return value;
    }

    /// <summary>Moves to the marker that should come next. Zeros before it are padding, unless they began earlier.
    /// </summary>
    private int NextMarker()
    {
        bool allowsZeros = file[at - 1] != 0 || file[at - 2] != 0;
        for (int stray = 0; Bytes.Part(file, at, 2) is not [0xFF, not (0 or 0xFF)]; at++)
        {
            stray += file[at] == 0xFF || (file[at] == 0 && allowsZeros) ? 0 : stray < Slack ? 1 : throw Damaged();
        }

        (bitsLeft, emptyBlocks) = (0, 0);
        return file[at + 1];
    }
}
