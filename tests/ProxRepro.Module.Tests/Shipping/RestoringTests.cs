using ProxRepro.Imaging;
using static System.FormattableString;

namespace ProxRepro.Module.Tests.Shipping;

/// <summary>What of Restore-ProxImage shows only in the installed module, or in a process of its own.</summary>
internal sealed class RestoringTests
{
    private const string WriteImage = """
        Import-Module ProxRepro
        [ProxRepro.Imaging.SeededRandom]::new(1).Uniform([ProxRepro.Shape]::new(24, 24)) * 200 | Export-ProxImage a.png

        """;

    [Test]
    public void AResultIsOneLineOfEightyColumns()
    {
        string[] lines = Shipped.Run(WriteImage + """
            Restore-ProxImage a.png IMG_20260101.restored.png -Quick -MaxIterations 1 | Out-String -Width 80
            """);

        Assert.That(lines[^2], Does.StartWith("-----"));
        Assert.That(lines[^1], Does.Match("SecondOrderTV.*IterationLimit IMG_20260101.restored.png$"));
    }

    [Test]
    public void TheHelpGivesTheTolerancesThatAreUsed()
    {
        string help = string.Join(' ', Shipped.Run("Get-Help Restore-ProxImage -Parameter Tolerance | Out-String"));
        var (pilot, image, volume) = (ImageSolver.PilotTolerance, ImageSolver.Tolerance, VolumeRestorer.Tolerance);
        Assert.That(help, Does.Match(Invariant($"{pilot} .*nonlocal.* {image} .* {volume} .*volume")));
    }

    [Test]
    [Category("NeedsSdk")]
    public void RunningOutOfMemoryCostsOnlyThatFile()
    {
        string[] lines = Shipped.Run(WriteImage + """
            [IO.File]::WriteAllText("$PWD/big.pgm", "P5 9000 9000 255`n")
            $big = [IO.File]::OpenWrite("$PWD/big.pgm")
            $big.SetLength($big.Length + 9000 * 9000)
            $big.Dispose()
            $env:DOTNET_GCHeapHardLimit = '0x20000000'
            Set-Content batch.ps1 {
                $done = Restore-ProxImage big.pgm, a.png -Quick -ErrorAction SilentlyContinue -ErrorVariable faults
                "$faults", $done.RestoredPath
            }
            dotnet (Join-Path $PSHOME pwsh.dll) -NoProfile -File batch.ps1
            """);

        Assert.That(lines[^2], Does.Contain("big.pgm").And.Contain("memory ran out"));
        Assert.That(lines[^1], Does.EndWith("a.restored.png"));
    }
}
