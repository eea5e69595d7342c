using System.Runtime.Versioning;

namespace ProxRepro.Imaging.Tests;

public sealed class AtomicFileTests : ScratchFolderTests
{
    [Test]
    public void RespectsReadOnly()
    {
        File.WriteAllText(PathOf("a"), "old");
        var file = new FileInfo(PathOf("a")) { IsReadOnly = true };
        Assert.That(() => Write("a"), Throws.TypeOf<UnauthorizedAccessException>().With.Message.Contains("read-only"));
        Assert.That(File.ReadAllText(PathOf("a")), Is.EqualTo("old"));
        file.IsReadOnly = false;
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Windows has no Unix modes.")]
    [UnsupportedOSPlatform("windows")]
    public void KeepsPermissions([Values("600", "666", "750")] string octal)
    {
        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        File.WriteAllText(PathOf("a"), "old");
        File.SetUnixFileMode(PathOf("a"), mode);
        Write("a");
        Assert.That((File.GetUnixFileMode(PathOf("a")), File.ReadAllText(PathOf("a"))), Is.EqualTo((mode, "new")));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Making a link needs a privilege there.")]
    public void WritesThroughLinks()
    {
        Directory.CreateDirectory(PathOf("deep/er"));
        Directory.CreateSymbolicLink(PathOf("folder"), "deep/er");
        File.CreateSymbolicLink(PathOf("folder/link"), "../target");
        File.CreateSymbolicLink(PathOf("circle"), "circle");
        Write("folder/link");

        Assert.That(File.ReadAllText(PathOf("deep/target")), Is.EqualTo("new"));
        Assert.That(new FileInfo(PathOf("folder/link")).LinkTarget, Is.EqualTo("../target"));
        Assert.That(() => Write("circle"), Throws.TypeOf<IOException>().With.Message.Contains("in a circle"));
    }

    private void Write(string name) => AtomicFile.Write(PathOf(name), stream => stream.Write("new"u8));
}
