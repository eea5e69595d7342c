namespace ProxRepro.Module.Tests.Shipping;

internal sealed class HelpTests
{
    [Test]
    public void OnlyACommandWithoutHelpHasGaps()
    {
        string[] gaps = Shipped.Run("""
            Import-Module ProxRepro
            function global:Get-Bare { param($Size) }
            function global:Get-Unviewed { [OutputType([ProxRepro.Fourier])] param() }
            @(Get-Command -Module ProxRepro) + (Get-Command Get-Bare, Get-Unviewed) | & "$Shipping/Find-HelpGap.ps1"
            """);

        Assert.That(gaps, Is.EquivalentTo(
        [
            "Get-Bare has no synopsis", "Get-Bare has no description", "Get-Bare has no example",
            "Get-Bare has no OutputType", "Get-Bare -Size is undocumented",
            "Get-Unviewed has no synopsis", "Get-Unviewed has no description", "Get-Unviewed has no example",
            "Get-Unviewed has no view of ProxRepro.Fourier",
        ]));
    }

    [Test]
    public void EveryExampleInTheHelpAndTheReadmeRuns()
    {
        string readme = Path.Combine(Shipped.Root, "README.md");
        string[] outcomes = Shipped.Run($"& \"$Shipping/Invoke-Example.ps1\" {Shipped.Quote(readme)}");
        int Count(string source) => outcomes.Count(line => line.StartsWith(source, StringComparison.Ordinal));

        Assert.That(outcomes.Where(line => !line.EndsWith(": ok", StringComparison.Ordinal)), Is.Empty);
        Assert.That(Count("README.md"), Is.EqualTo(File.ReadLines(readme).Count(line => line == "```powershell")));
        Assert.That(Count("about_ProxRepro"), Is.Positive);
        Assert.That(Count("Invoke-ProxSolver"), Is.Positive);
    }

    [Test]
    public void TabCompletesExperimentsCurvesAndTypes()
    {
        string[] completions = Shipped.Run("""
            'Invoke-ProxExperiment e', 'Get-ProxExperiment f', 'Invoke-ProxExperiment ex1 -Curve ',
            'Invoke-ProxExperiment -Curve st', 'Invoke-ProxSolver -Algorithm Do', '[ProxRepro.NdA' |
                ForEach-Object { "$((TabExpansion2 $_).CompletionMatches.CompletionText)" }
            """);

        Assert.That(completions, Is.EqualTo(
            ["ex1 ex2 ex3 ex4", "fig1", "FB CD DR Auto", "steepest", "DouglasRachford", "ProxRepro.NdArray"]));
    }
}
