using Microsoft.Playwright;

namespace ProxRepro.Module.Tests.Reporting;

/// <summary>Starts the Chromium that is installed on this machine, without a window.</summary>
internal static class Chromium
{
    private static readonly string[] Names =
        ["chromium", "chromium-browser", "google-chrome", "microsoft-edge", "chrome.exe", "msedge.exe"];

    /// <summary>Fails in CI where there is none; elsewhere it skips, and says so.</summary>
    public static string Require()
    {
        var onPath =
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in Names
            select Path.Combine(folder, name);
        string? path = Environment.GetEnvironmentVariable("PROXREPRO_TEST_BROWSER") is { Length: > 0 } chosen
            ? chosen
            : onPath.FirstOrDefault(File.Exists);
        if (path is null)
        {
            const string Message = "There is no Chromium on PATH, so the report is not tested in a browser. Install "
                + "it (sudo apt-get install chromium), or set PROXREPRO_TEST_BROWSER to Chrome's or Edge's executable.";
            Assert.That(Environment.GetEnvironmentVariable("CI"), Is.Null.Or.Empty, Message);
            Assert.Ignore(Message);
        }

        return path!;
    }

    /// <summary>Playwright hides the scroll bars by default, but a user has them.</summary>
    public static Task<IBrowser> Launch(IPlaywright playwright, string path) => playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = path,
        Args = ["--disable-gpu", "--disable-quic"],
        IgnoreDefaultArgs = ["--hide-scrollbars"],
    });
}
