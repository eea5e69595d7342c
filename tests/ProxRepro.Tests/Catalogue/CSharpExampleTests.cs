using System.Reflection;

namespace ProxRepro.Tests.Catalogue;

[NonParallelizable]
internal sealed class CSharpExampleTests
{
    [Test]
    public void ItsOwnLossPassesTheChecksAndRecoversTheSignal()
    {
        var console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            Assembly.Load("ProxRepro.Example").EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }

        Assert.That(
            output.ToString(),
            Does.Contain("Checks failed: 0").And.Contain("Pinball: Converged, relative error 0.000"));
    }
}
