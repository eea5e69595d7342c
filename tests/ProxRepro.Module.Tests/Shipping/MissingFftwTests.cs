namespace ProxRepro.Module.Tests.Shipping;

internal sealed class MissingFftwTests
{
    // The library reads the variable once to load FFTW, and again to tell a choice from a lack.
    [TestCase("$null", 1)]
    [TestCase("'none'", 0)]
    public void TheCmdletThatFirstDoesWithoutItWarnsOnceUnlessThatWasChosen(string setting, int warnings)
    {
        string[] lines = Shipped.Run($$"""
            $console = [IO.StringWriter]::new()
            [Console]::SetError($console)
            $env:PROXREPRO_FFTW = 'none'
            Import-Module ProxRepro
            [ProxRepro.Fourier]::Backend
            $env:PROXREPRO_FFTW = {{setting}}
            $quiet = @{ WarningAction = 'SilentlyContinue'; WarningVariable = '+said'; Iterations = 2; Runs = 1 }
            1..2 | ForEach-Object {
                Invoke-ProxExperiment ex1 -Curve DR @quiet | Test-ProxResult -ErrorAction Ignore | Out-Null
            }
            @($said -match 'FFTW').Count
            "$console".Length
            """);

        Assert.That(lines, Is.EqualTo(["managed", $"{warnings}", "0"]));
    }
}
