namespace ProxRepro.Tests;

/// <summary>
/// An order of folders, from the bottom up, in which each may use only those on lower levels. That rules out circles.
/// </summary>
/// <param name="levels">
/// "A, B" puts two folders side by side, so that neither may use the other. "A + B" makes them one layer, so that each
/// may. A subfolder is a folder of its own.
/// </param>
internal sealed class Layers(params string[] levels)
{
    /// <summary>The folder that the names are relative to, with a final slash. Uses of others are not judged.</summary>
    public string Under { get; init; } = "";

    /// <summary>Each folder that is not declared or does not exist, and each use that goes against the order.</summary>
    public IEnumerable<string> Violations(FolderUses code)
    {
        var places = (
            from level in levels.Index()
            from layer in level.Item.Split(", ")
            from folder in layer.Split(" + ")
            select (Folder: Under + folder, Level: level.Index, Layer: layer)).ToDictionary(place => place.Folder);
        bool IsAgainstOrder(FolderUse use) =>
            places.TryGetValue(use.From, out var user) && places.TryGetValue(use.To, out var used)
            && used.Level >= user.Level && used.Layer != user.Layer;
        return
        [
            .. code.Folders.Except(places.Keys).Select(folder => $"{folder} is not declared in the order"),
            .. places.Keys.Except(code.Folders).Select(folder => $"{folder} is declared, but holds no code"),
            .. code.Uses.Where(IsAgainstOrder).Select(use => $"{use}, which is not below {use.From}"),
        ];
    }
}
