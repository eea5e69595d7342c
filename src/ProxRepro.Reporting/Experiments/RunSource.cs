namespace ProxRepro.Reporting;

/// <summary>Where an experiment came from.</summary>
/// <param name="Name">The name of its folder.</param>
/// <param name="Title">Its heading in the report.</param>
/// <param name="FromPaper">Whether it is one of the paper's.</param>
/// <param name="Script">The path of the script that stated it.</param>
/// <param name="Image">The path of the image that was given to the script.</param>
/// <param name="Seed">The seed that was given to the script.</param>
internal sealed record RunSource(
    string Name, string Title, bool FromPaper = false, string? Script = null, string? Image = null, int? Seed = null)
{
    public IEnumerable<(string Role, string Path)> Files =>
        new[] { (Role: "script file", Path: Script!), (Role: "image file", Path: Image!) }
            .Where(file => file.Path is not null);
}
