namespace ProxRepro.Imaging.Tests;

/// <summary>Gives each test an empty folder.</summary>
public abstract class ScratchFolderTests
{
    protected string Folder { get; private set; } = "";

    [SetUp]
    public void CreateFolder() => Folder = Directory.CreateTempSubdirectory("proxrepro-").FullName;

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected IReadOnlyList<StoredImage> Rewritten(string name, params IEnumerable<StoredImage> pages)
    {
        ImageFile.WritePages(PathOf(name), [.. pages]);
        return ImageFile.ReadPages(PathOf(name));
    }

    protected IReadOnlyList<StoredImage> Read(byte[] file)
    {
        File.WriteAllBytes(PathOf("made"), file);
        return ImageFile.ReadPages(PathOf("made"));
    }
}
