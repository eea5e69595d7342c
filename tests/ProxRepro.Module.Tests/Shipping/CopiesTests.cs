namespace ProxRepro.Module.Tests.Shipping;

internal sealed class CopiesTests
{
    private const string MakeCopy = """
        $first = (Get-Module ProxRepro -ListAvailable)[0].ModuleBase
        $copy = Join-Path $PWD copy ProxRepro
        Copy-Item -LiteralPath $first -Destination $copy -Recurse
        function Edit-Build { [IO.File]::WriteAllText("$copy/ProxRepro.More.dll", 'another build') }
        """;

    [Test]
    public void AnEqualCopyWorksWithTheSameObjectsAndAnotherBuildSaysWhatToDo()
    {
        string[] lines = Shipped.Run(MakeCopy + """

            Import-Module ProxRepro
            $x = [ProxRepro.NdArray]::Vector(1, 2)
            function Use-Module { ($x | Invoke-ProxOperator (New-ProxOperator -Matrix (, (1, 1))))[0] }
            Import-Module $copy
            Use-Module
            Remove-Module ProxRepro
            Import-Module $copy
            Use-Module
            Remove-Module ProxRepro
            Edit-Build
            try { Import-Module $copy } catch { "$_" }
            Use-Module
            """);

        Assert.That(lines, Has.Length.EqualTo(4));
        Assert.That(lines.Where((_, k) => k != 2), Is.All.EqualTo("3"));
        Assert.That(lines[2], Does.Contain("another copy").And.Contain("Start a new PowerShell"));
    }

    [Test]
    public void ANativeLibraryMayLieBesideTheAssembliesAndALoadedCopyCanBeReplaced()
    {
        string[] lines = Shipped.Run(MakeCopy + $$"""

            $native = @(Get-ChildItem -LiteralPath (Split-Path ([object].Assembly.Location)) |
                Where-Object Name -Match jit)
            $native[0].CopyTo("$copy/libfftw3-3.dll") | Out-Null
            Import-Module $copy
            (Get-ProxExperiment ex1).Name

            . {{Shipped.Quote(Path.Combine(Shipped.Root, "build", "Common.ps1"))}}
            Copy-Folder $first $copy
            Test-Path "$copy/libfftw3-3.dll"
            Edit-Build
            Import-Module $copy -Force 3>&1 | ForEach-Object Message
            """);

        Assert.That(lines[..2], Is.EqualTo(["ex1", "False"]));
        Assert.That(lines[2], Does.Contain("has changed").And.Contain("Start a new PowerShell"));
    }

    [Test]
    public void BuildTasksRunWithTheirArgumentsWhereAnotherCopyIsLoaded()
    {
        string[] lines = Shipped.Run($$"""
            Import-Module ProxRepro
            $build = {{Shipped.Quote(Path.Combine(Shipped.Root, "build.ps1"))}}
            $options = @{ OutputPath = "it's here"; NoBuild = $true; NoVerify = $false }
            $said = & $build Reproduce -Experiment fig1 -Curve steepest, inertial @options 6>&1
            $LASTEXITCODE
            "$((Import-Csv "it's here/figures/fig1/orbits.csv").method | Select-Object -Unique)"
            "$said" -match 'Passed'
            & $build NoSuchTask 6> $null 2> $null
            $LASTEXITCODE
            """);

        Assert.That(lines, Is.EqualTo(["0", "steepest inertial", "True", "1"]));
    }
}
