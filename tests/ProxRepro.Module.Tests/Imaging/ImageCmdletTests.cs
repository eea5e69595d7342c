using ProxRepro.Cmdlets;

namespace ProxRepro.Module.Tests;

public sealed class ImageCmdletTests
{
    private const string Ramp = """
        Set-Content ramp.txt (0..9 | ForEach-Object { (10 * $_)..(10 * $_ + 9) -join ' ' })
        $ramp = Import-ProxImage ramp.txt
        Remove-Item ramp.txt;
        """;

    [Test]
    public void ImportsByNameWildcardAndPipeline()
    {
        using var session = new ModuleSession();
        session.Run(Ramp + "$ramp | Export-ProxImage 'é [1].png'; $ramp * 600 | Export-ProxImage b.png -BitDepth 16");

        Assert.That(session.Run<double>("(Import-ProxImage 'é [1].png')[9, 9]"), Is.EqualTo(99));
        Assert.That(session.Run<double>("(Import-ProxImage -LiteralPath b.png)[9, 9]"), Is.EqualTo(59400));
        Assert.That(session.Run("Import-ProxImage *.png"), Has.Count.EqualTo(2));
        Assert.That(session.Run("Get-ChildItem | Import-ProxImage"), Has.Count.EqualTo(2));
        Assert.That(session.Fail("Import-ProxImage *.tif"), Does.Contain("No file matches '*.tif'"));
    }

    [Test]
    public void ExportsPagesAndGuardsFiles()
    {
        using var session = new ModuleSession();
        session.Run(Ramp + "$ramp, $ramp | Export-ProxImage a.tif; $ramp | Export-ProxImage b.tif -WhatIf");

        Assert.That(session.Fail("$ramp | Export-ProxImage a.tif -NoClobber"), Does.Contain("exists"));
        Assert.That(session.Fail("$ramp, $ramp | Export-ProxImage a.npy"), Does.Contain("2 pages"));
        Assert.That(session.Run("Get-ChildItem | Import-ProxImage"), Has.Count.EqualTo(2));
    }

    [TestCase("0.01", 1)]
    [TestCase("2.6", 0)]
    [TestCase("600", 1)]
    public void WarnsWhenEightBitsWouldRuinTheImage(string scale, int warnings)
    {
        using var session = new ModuleSession();
        session.Run(Ramp + $"$ramp * {scale} | Export-ProxImage a.png");
        Assert.That(session.Shell.Streams.Warning, Has.Count.EqualTo(warnings));
    }

    [Test]
    public void MeasuresFilesAndArraysAcrossDepths()
    {
        using var session = new ModuleSession();
        session.Run(Ramp + """
            $brighter = $ramp + [ProxRepro.NdArray]::Filled($ramp.Shape, 5)
            $ramp | Export-ProxImage truth.png
            $brighter * 257 | Export-ProxImage deep.png -BitDepth 16
            """);

        foreach (string input in new[] { "$brighter", "'deep.png'", "Get-Item deep.png" })
        {
            var quality = session.Run<ImageQuality>($"{input} | Measure-ProxImage -Reference truth.png");
            Assert.That(quality.Psnr, Is.EqualTo(20 * Math.Log10(255.0 / 5)).Within(1e-9), input);
        }

        Assert.That(session.Run<ImageQuality>("Measure-ProxImage $ramp $ramp").Ssim, Is.EqualTo(1).Within(1e-12));
    }
}
