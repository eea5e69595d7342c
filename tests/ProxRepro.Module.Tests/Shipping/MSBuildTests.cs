namespace ProxRepro.Module.Tests.Shipping;

[Category("NeedsSdk")]
internal sealed class MSBuildTests
{
    [Test]
    public void AnExperimentRunsAgainOnlyIfItsResultsAreNotCurrent()
    {
        string folder = Path.Combine(Shipped.Scratch, "it's $HOME & more");
        string record = Path.Combine(folder, "figures", "fig1", "run.json");
        string[] Build(params string[] arguments) => Shipped.Dotnet(
            ["msbuild", "experiments", "-tl:off", "-p:Experiment=fig1", $"-p:OutputFolder={folder}", .. arguments]);

        Assert.That(Build("-restore", "-t:Reproduce"), Does.Contain("Running fig1"));
        var written = File.GetLastWriteTimeUtc(record);

        // Figure 1 has no noise, so the seed is not one of its inputs.
        Assert.That(Build("-t:Reproduce", "-p:Seed=2"), Does.Not.Contain("Running fig1"));
        Assert.That(File.GetLastWriteTimeUtc(record), Is.EqualTo(written));

        File.Delete(record);
        Assert.That(Build("-t:Verify"), Does.Contain("Running fig1"));
        Assert.That(record, Does.Exist);
    }
}
