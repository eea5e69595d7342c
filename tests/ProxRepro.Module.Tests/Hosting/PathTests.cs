namespace ProxRepro.Module.Tests.Hosting;

public class PathTests
{
    private ModuleSession session = null!;

    [SetUp]
    public void Open()
    {
        session = new ModuleSession();
        session.Run("Export-ProxImage 'a[1].png' -InputObject (1..12 | ForEach-Object { , ($_..($_ + 11)) })");
    }

    [TearDown]
    public void Close() => session.Dispose();

    [TestCase("Import-ProxImage ")]
    [TestCase("Import-ProxImage -LiteralPath ")]
    [TestCase("Measure-ProxImage 'a[1].png' -Reference ")]
    public void ATabCompletedFileIsFound(string command) => Assert.That(
        session.Run($$"""
            $line = "{{command}}"
            Invoke-Expression ($line + (TabExpansion2 "${line}./a").CompletionMatches[0].CompletionText)
            """),
        Has.Count.EqualTo(1));

    [TestCase("Restore-ProxImage 'a`[1`].png' -Noise 1 -Weight 1 -Destination 'b`[2`]/'", "a[1].png")]
    [TestCase("Export-ProxImage 'b`[2`]/c`[3`].csv' -InputObject 1, 2", "c[3].csv")]
    [TestCase("Invoke-ProxExperiment fig1 -OutputPath 'b`[2`]'; Test-ProxResult 'b`[2`]'", "report.html")]
    public void EscapesDoNotReachTheNamesOfOutputs(string script, string written)
    {
        session.Run(script);
        Assert.That(Directory.GetDirectories(session.Folder).Select(Path.GetFileName), Is.EqualTo(["b[2]"]));
        Assert.That(Path.Combine(session.Folder, "b[2]", written), Does.Exist);
    }

    [Test]
    public void AFileWithEscapesInItsNameIsStillItself()
    {
        File.WriteAllText(Path.Combine(session.Folder, "b`[1`].csv"), "1,2");
        File.WriteAllText(Path.Combine(session.Folder, "b[1].csv"), "1,2,3");
        Assert.That(session.Run<NdArray>("Import-ProxImage 'b`[1`].csv'").Length, Is.EqualTo(2));
        Assert.That(session.Fail("Import-ProxImage -LiteralPath 'a`[1`].png'"), Does.Contain("a`[1`].png"));
    }

    [TestCase("Import-ProxImage", "Nowhere:/x.png", "cannot be reached")]
    [TestCase("Import-ProxImage", "Nowhere:/*.png", "cannot be reached")]
    [TestCase("Import-ProxImage", "Nothing::x.png", "cannot be reached")]
    [TestCase("Import-ProxImage -LiteralPath", "Nowhere:/x.png", "cannot be reached")]
    [TestCase("Import-ProxImage", "Env:/P*", "Environment provider")]
    [TestCase("Restore-ProxImage -Noise 1 -Weight 1", "Nowhere:/x.png", "cannot be reached")]
    public void ABadPathDoesNotEndABatch(string command, string path, string message)
    {
        var (output, errors) = session.TryRun($"{command} '{path}', 'a[1].png'");
        Assert.That(output, Has.Count.EqualTo(1));
        Assert.That(errors.Single().ToString(), Does.Contain(path).And.Contain(message));
    }

    [TestCase(@"Export-ProxImage Env:\x.png -InputObject 1, 2")]
    [TestCase("Set-Location Env:; Export-ProxImage x.png -InputObject 1, 2")]
    [TestCase("Restore-ProxImage 'a[1].png' -Destination Env:/x.png")]
    [TestCase("Invoke-ProxExperiment fig1 -OutputPath Env:/x.png")]
    public void NothingIsWrittenToAProviderWithoutFiles(string script)
    {
        Assert.That(session.Fail(script), Does.Contain("Environment provider"));
        Assert.That(Path.Exists("x.png") || Path.Exists(Path.Combine(session.Folder, "x.png")), Is.False);
    }
}
