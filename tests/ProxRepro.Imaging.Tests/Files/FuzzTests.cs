using System.Buffers.Binary;

namespace ProxRepro.Imaging.Tests;

/// <summary>
/// Seeded mutations of every fixture must be read or refused, within caps on time and memory; what is read must be
/// writable. PROXREPRO_FUZZ sets the number for each file.
/// </summary>
public sealed class FuzzTests
{
    private const long MemoryCap = 1L << 29;
    private static readonly TimeSpan HangCap = TimeSpan.FromMinutes(1);

    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("PROXREPRO_FUZZ"), out int rounds) ? rounds : 40;

    private static IEnumerable<string> Names =>
        Directory.GetFiles(Fixture.Folder).Select(path => Path.GetFileName(path));

    [TestCaseSource(nameof(Names))]
    public void ReadsOrRefusesAnyMutation(string name)
    {
        byte[] sound = Fixture.BytesOf(name);
        for (int seed = 0; seed < Rounds; seed++)
        {
            byte[] file = Mutate(sound, new Random(seed));
            var attempt = Task.Run(() => Attempt(name, file));
            Assert.That(attempt.Wait(HangCap) ? attempt.Result : "It hangs.", Is.Null, $"seed {seed}");
        }
    }

    private static string? Attempt(string name, byte[] file)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            using var reader = ImageFile.Open(name, new MemoryStream(file));
            var pages = reader.ReadAll();
            Assert.That(reader.Volumes().Sum(volume => volume.Pages.Length), Is.EqualTo(pages.Count).And.Positive);
            pages.ForEach(page => page.Metadata.Validate());
            var format = OutputFormat.Of(name);
            if (pages.TrueForAll(format.Holds))
            {
                format.Write(new MemoryStream(), pages);
            }
        }
        catch (Exception error)
        {
            if (error is not InvalidDataException)
            {
                return error.ToString();
            }
        }

        return GC.GetAllocatedBytesForCurrentThread() - before is > MemoryCap and var used
            ? $"It took {used} bytes."
            : null;
    }

    private static byte[] Mutate(byte[] sound, Random random)
    {
        byte[] file = [.. sound];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            // Headers are at either end, and blanks are mostly FITS padding.
            int at, tries = 0;
            do
            {
                int near = random.Next(Math.Min(file.Length, 400));
                at = random.Next(3) switch { 0 => near, 1 => file.Length - 1 - near, _ => random.Next(file.Length) };
            }
            while (file[at] == ' ' && ++tries < 9);

            var stretch = file.AsSpan(at, Math.Min(random.Next(1, 9), file.Length - at));
            switch (random.Next(6))
            {
                case 0: file[at] ^= (byte)(1 << random.Next(8)); break;
                case 1: file[at] = (byte)random.Next(18); break;
                case 2: file[at] = "0123456789-.E"u8[random.Next(13)]; break;
                case 3: stretch.Fill(random.Next(2) == 0 ? byte.MinValue : byte.MaxValue); break;
                case 4: sound.AsSpan(random.Next(sound.Length - stretch.Length), stretch.Length).CopyTo(stretch); break;
                default: random.NextBytes(stretch); break;
            }
        }

        return random.Next(12) == 0 ? file[..random.Next(file.Length)]
            : sound.AsSpan().StartsWith(PngChunk.Signature) ? WithChecksums(file)
            : file;
    }

    /// <summary>Otherwise no mutation of a PNG would get past its CRC.</summary>
    private static byte[] WithChecksums(byte[] file)
    {
        using var stream = new MemoryStream(file) { Position = PngChunk.Signature.Length };
        while (stream.Position + 12 <= file.Length && (int)stream.Position is var at
            && BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan(at)) is var length && at + 12L + length <= file.Length)
        {
            new PngChunk(System.Text.Encoding.Latin1.GetString(file, at + 4, 4), file.AsMemory(at + 8, (int)length))
                .Write(stream);
        }

        return file;
    }
}
