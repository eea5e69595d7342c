using System.IO.Compression;

namespace ProxRepro.Module.Tests.Shipping;

internal sealed class PackageTests
{
    [Test]
    public void TheSavedModuleReproducesAnExperimentWithoutTheCheckout()
    {
        string[] lines = Shipped.Run("""
            (Invoke-ProxExperiment ex1 -Runs 1 | Test-ProxResult).Passed
            (Get-ProxExperiment ex1).Path
            """);

        Assert.That(lines[^2], Is.EqualTo("True"));
        Assert.That(lines[^1], Does.StartWith(Shipped.Scratch));
    }

    [Test]
    public void InstallingAgainReplacesTheInstalledCopy()
    {
        string[] lines = Shipped.Run($$"""
            1..2 | ForEach-Object {
                & {{Shipped.Quote(Path.Combine(Shipped.Root, "build.ps1"))}} Install -NoBuild -Destination mine 6> $null
                @(Get-ChildItem mine/ProxRepro/*/stale).Count
                New-Item (Join-Path (Get-Item mine/ProxRepro/*) stale) | Out-Null
            }
            (Import-Module ./mine/ProxRepro -PassThru).ExportedCmdlets.ContainsKey('Invoke-ProxSolver')
            """);

        Assert.That(lines, Is.EqualTo(["0", "0", "True"]));
    }

    [Category("NeedsSdk")]
    [TestCase("ProxRepro")]
    [TestCase("ProxRepro.Native")]
    [TestCase("ProxRepro.Imaging")]
    [TestCase("ProxRepro.Reporting")]
    public void ALibraryPackageHoldsItsAssemblyAndItsDocumentation(string id)
    {
        string version = typeof(NdArray).Assembly.GetName().Version!.ToString(3);
        using var package = ZipFile.OpenRead(Path.Combine(Shipped.Packages, "nuget", $"{id}.{version}.nupkg"));
        var library = package.Entries.Where(entry => entry.FullName.StartsWith("lib/", StringComparison.Ordinal));

        Assert.That(library.Select(entry => entry.Name), Is.EquivalentTo([$"{id}.dll", $"{id}.xml"]));
    }
}
