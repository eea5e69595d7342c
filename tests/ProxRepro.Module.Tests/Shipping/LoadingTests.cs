namespace ProxRepro.Module.Tests.Shipping;

internal sealed class LoadingTests
{
    private const string UseOurs = """
        Set-Content in.csv "1,2,3", "4,5,6"
        Import-ProxImage in.csv | Export-ProxImage matrix.csv
        (Import-ProxImage matrix.csv).Length
        """;

    // The two versions have different APIs, so neither side would work with the other's.
    private static readonly string UseTheirs = $"""
        Import-Module {Shipped.Quote(Shipped.Setting("OlderCsvHelper"))}
        $parser = [CsvHelper.CsvParser]::new([IO.StringReader]::new('a,b'), [cultureinfo]::InvariantCulture, $false)
        $null = $parser.Read()
        "$($parser.Record) $($parser.GetType().Assembly.GetName().Version.Major)"
        """;

    [Test]
    public void AnotherCsvHelperCanLoadFirst() =>
        Assert.That(Shipped.Run($"{UseTheirs}\n{UseOurs}"), Is.EqualTo(["a b 30", "6"]));

    [Test]
    public void AnotherCsvHelperCanLoadSecond() =>
        Assert.That(Shipped.Run($"{UseOurs}\n{UseTheirs}"), Is.EqualTo(["6", "a b 30"]));

    [Test]
    public void ScriptsSeeOneCopyOfOurTypesAndNoneOfOurLibraries()
    {
        string[] lines = Shipped.Run("""
            $file = (New-Item row.csv -Value "1,2,3").FullName
            1..4 | ForEach-Object -Parallel { Import-ProxImage $using:file } -OutVariable arrays | Out-Null
            Import-Module ProxRepro
            Remove-Module ProxRepro
            Import-Module ProxRepro
            Import-Module ProxRepro -Force
            $arrays += Import-ProxImage $file
            $arrays.Where({ $_ -is [ProxRepro.NdArray] }).Count
            Add-Type -ReferencedAssemblies ([ProxRepro.NdArray].Assembly.Location) `
                'public static class Mine { public static int Size(ProxRepro.NdArray x) => x.Length; }'
            [Mine]::Size($arrays[0])
            ('CsvHelper.CsvWriter', 'SixLabors.ImageSharp.Image', 'OxyPlot.PlotModel').Where({ $_ -as [type] }).Count
            """);

        Assert.That(lines, Is.EqualTo(["5", "3", "0"]));
    }
}
