using System.Reflection;
using System.Runtime.InteropServices;
using NUnit.Framework.Api;
using NUnit.Framework.Interfaces;
using NUnit.Framework.Internal;

namespace ProxRepro.Runner;

/// <summary>Runs the test suites where there is no SDK, and so no "dotnet test".</summary>
internal sealed class SuiteRunner : ITestListener
{
    // NUnit redirects Console.Out while it runs.
    private readonly TextWriter console = Console.Out;
    private int passed, failed, skipped;

    /// <summary>Runs the tests whose full names match a regular expression and that need no SDK or browser.</summary>
    public static int Main(string[] arguments)
    {
        Console.WriteLine($"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}, " +
            $"FFT: {Fourier.Backend}");
        var filter = new TNode("filter");
        filter.AddElement("test", arguments[0]).AddAttribute("re", "1");
        filter.AddElement("not").AddElement("cat", "NeedsSdk");
        filter.AddElement("not").AddElement("cat", "NeedsBrowser");

        var tally = new SuiteRunner();
        foreach (string suite in Directory.GetFiles(AppContext.BaseDirectory, "ProxRepro*.Tests.dll").Order())
        {
            var runner = new NUnitTestAssemblyRunner(new DefaultTestAssemblyBuilder());
            runner.Load(Assembly.Load(Path.GetFileNameWithoutExtension(suite)), new Dictionary<string, object>());
            runner.Run(tally, TestFilter.FromXml(filter));
        }

        tally.console.WriteLine($"{tally.passed} passed, {tally.failed} failed, {tally.skipped} skipped");
        return tally.failed == 0 && tally.passed > 0 ? 0 : 1;
    }

    public void TestFinished(ITestResult result)
    {
        lock (this)
        {
            switch (result.Test.IsSuite, result.ResultState)
            {
                case (false, { Status: TestStatus.Passed }):
                    passed++;
                    break;
                case (false, { Status: not TestStatus.Failed }):
                    skipped++;
                    break;
                case (false, _) or (true, { Status: TestStatus.Failed, Site: FailureSite.TearDown }):
                    failed++;
                    console.WriteLine($"FAILED {result.FullName}\n{result.Message}\n{result.StackTrace}");
                    break;
                case (true, _) when result.Test is TestFixture:
                    console.WriteLine($"{result.Name}: {result.PassCount} of {result.TotalCount} passed, " +
                        $"{Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of CPU time so far");
                    break;
            }
        }
    }

    public void TestStarted(ITest test)
    {
    }

    public void TestOutput(TestOutput output)
    {
    }

    public void SendMessage(TestMessage message)
    {
    }
}
