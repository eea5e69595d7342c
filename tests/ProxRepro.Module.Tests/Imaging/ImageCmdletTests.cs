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
    public void ImportsAndExportsACalibratedStack()
    {
        using var session = new ModuleSession();
        session.Run(Ramp + """
            $ramp, ($ramp * 2), ($ramp * 3) | Export-ProxImage plain.tif -BitDepth 16
            $volume = Import-ProxImage plain.tif -Stack
            $volume, ($volume * 2) | Export-ProxImage two.tif -Stack -VoxelSize 3, 2, 1 -Unit um -ChannelName a, b
            Import-ProxImage two.tif -Stack | Export-ProxImage stacks.tif
            Import-ProxImage two.tif | Export-ProxImage pages.tif
            $b = Import-ProxImage two.tif -Stack -Channel 2
            $b * 0.5 | Export-ProxImage half.tif -Like $b
            function Show($path) {
                Import-ProxImage $path -Stack | ForEach-Object {
                    $_.Shape, $_[2, 0, 1], $_.Metadata.VoxelDepth, $_.Metadata.Channels[$_.Channel - 1].Name -join ' '
                }
            }
            """);

        foreach (string name in new[] { "two", "stacks", "pages" })
        {
            Assert.That(session.Run<string>($"(Show {name}.tif) -join ','"), Is.EqualTo("3×10×10 3 3 a,3×10×10 6 3 b"));
        }

        Assert.That(session.Run<string>("Show half.tif"), Is.EqualTo("3×10×10 3 3 b"));
        Assert.That(session.Run<double>("(Measure-ProxImage two.tif pages.tif).Ssim"), Is.EqualTo(1).Within(1e-12));
        Assert.That(session.Fail("Import-ProxImage two.tif -Channel 3"), Does.Contain("2 channel(s)"));
        Assert.That(session.Fail("$b | Export-ProxImage c.tif -Like ($b * 2)"), Does.Contain("not a sum or copy"));
        Assert.That(session.Fail("$b | Export-ProxImage c.tif -VoxelSize 1, 1"), Does.Contain("-Unit"));
    }

    [Test]
    public void KeepsTheRangeAndMeasuresAgainstIt()
    {
        using var session = new ModuleSession();
        session.Run("""
            Set-Content a.pgm 'P2 2 1 4095 300 4000'
            Import-ProxImage a.pgm | Export-ProxImage a.png
            Export-ProxImage b.png -InputObject (, (301, 4001)) -BitDepth 16
            $edited = Import-ProxImage a.pgm
            $edited[0] = 0.5
            $edited | Export-ProxImage edited.tif
            """);

        var quality = session.Run<ImageQuality>("Measure-ProxImage b.png -Reference a.png");
        Assert.That(quality.Psnr, Is.EqualTo(20 * Math.Log10(4095)).Within(1e-9));
        Assert.That(session.Run<double>("(Import-ProxImage edited.tif)[0]"), Is.EqualTo(0.5));
    }

    [Test]
    public void MovesAColorAxisOrWarnsOfOne()
    {
        using var session = new ModuleSession();
        session.Run(
            "[ProxRepro.NdArray]::new([ProxRepro.Shape]::new(6, 5, 4), [double[]](0..119)) | Export-ProxImage a.npy");
        string Describe(string axis) =>
            session.Run<string>($"$a = Import-ProxImage a.npy {axis}; $a.Shape, $a[1] -join ' '");

        Assert.That(Describe("-ColorAxis -1"), Is.EqualTo("4×6×5 4"));
        Assert.That(Describe("-ColorAxis 1"), Is.EqualTo("5×6×4 1"));
        Assert.That(Describe("-ColorAxis 0"), Is.EqualTo("6×5×4 1"));
        Assert.That(session.Shell.Streams.Warning, Is.Empty);
        Assert.That(Describe(""), Is.EqualTo("6×5×4 1"));
        Assert.That(session.Shell.Streams.Warning.Single().Message, Does.Contain("-ColorAxis -1"));
    }

    [Test]
    public void WritesComplexArrays()
    {
        using var session = new ModuleSession();
        session.Run(Ramp + "Export-ProxImage a.npy -InputObject $ramp, ($ramp * 2) -Complex -BitDepth 32");

        Assert.That(session.Run<string>("Get-Content a.npy -First 1"), Does.Contain("'<c8'").And.Contain("(10, 10)"));
        Assert.That(session.Run<double>("(Import-ProxImage a.npy)[1, 0, 3]"), Is.EqualTo(6));
        Assert.That(session.Fail("$ramp | Export-ProxImage b.npy -Complex"), Does.Contain("imaginary part"));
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
