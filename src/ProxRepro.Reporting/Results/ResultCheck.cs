namespace ProxRepro.Reporting;

/// <summary>The outcome of comparing an experiment's results with the expected ones.</summary>
/// <param name="Name">The experiment's name.</param>
/// <param name="Folder">The folder that was checked.</param>
/// <param name="Values">How many values were compared.</param>
/// <param name="Mismatches">For each curve that differs, its first bad row and both values.</param>
public sealed record ResultCheck(string Name, string Folder, int Values, IReadOnlyList<string> Mismatches)
{
    /// <summary>Whether everything agrees.</summary>
    public bool Passed => Mismatches.Count == 0;
}
