namespace ProxRepro.Imaging;

/// <summary>
/// Writes a file whole or not at all: it creates the folder, writes to a temporary file in it, and renames that. A
/// symbolic link stays a link, and a file that is replaced keeps its permissions.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private const int MostLinks = 40;

    private readonly FileInfo target;
    private readonly string temporary;
    private readonly bool overwrite;

    public AtomicFile(string path, bool overwrite)
    {
        (target, this.overwrite) = (RequireWritable(path), overwrite);
        temporary = Path.Combine(target.DirectoryName!, $".{Guid.NewGuid():N}.tmp");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite };
        if (target.Exists && !OperatingSystem.IsWindows())
        {
            // What replaces a private file must not be readable while it is written.
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(target.DirectoryName!);
        Stream = new FileStream(temporary, options);
    }

    public Stream Stream { get; }

    public static void Write(string path, Action<Stream> write, bool overwrite = true)
    {
        using var file = new AtomicFile(path, overwrite);
        write(file.Stream);
        file.Commit();
    }

    /// <summary>Puts what was written in the place of the file.</summary>
    public void Commit()
    {
        Stream.Dispose();
        if (target.Exists && !OperatingSystem.IsWindows() && File.GetUnixFileMode(temporary) != target.UnixFileMode)
        {
            File.SetUnixFileMode(temporary, target.UnixFileMode);
        }

        if (target.Exists && overwrite && OperatingSystem.IsWindows())
        {
            File.Replace(temporary, target.FullName, null, ignoreMetadataErrors: true);
        }
        else
        {
            File.Move(temporary, target.FullName, overwrite);
        }
    }

    /// <summary>Discards what was written, unless it was committed.</summary>
    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>The file that a write would replace. Renaming ignores its permissions, so they are checked here.
    /// </summary>
    public static FileInfo RequireWritable(string path)
    {
        var target = new FileInfo(Resolve(path));
        return Directory.Exists(target.FullName) || target.DirectoryName == "/dev"
            ? throw new IOException($"Cannot write '{path}': it is a folder or a device. Name a file.")
            : target.Exists && target.IsReadOnly
            ? throw new UnauthorizedAccessException(
                $"Cannot write '{path}': it is read-only. Make it writable, or choose another name.")
            : target;
    }

    /// <summary>The full path with all symbolic links followed; the file need not exist.</summary>
    public static string Resolve(string path, int links = 0)
    {
        path = links == 0 ? Path.GetFullPath(path) : path;
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        // The folder comes first, since ".." in a link starts from where the link really is.
        var file = new FileInfo(Path.Combine(Resolve(parent, links), Path.GetFileName(path)));
        return file.LinkTarget is not { } link ? file.FullName
            : links < MostLinks ? Resolve(Path.Combine(file.DirectoryName!, link), links + 1)
            : throw new IOException($"The symbolic link '{path}' leads in a circle. Remove it.");
    }
}
