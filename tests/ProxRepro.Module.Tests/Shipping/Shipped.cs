using System.Diagnostics;
using System.Reflection;

namespace ProxRepro.Module.Tests.Shipping;

/// <summary>Packs the module, saves it from its package, and runs scripts against it in a real PowerShell.</summary>
[SetUpFixture]
internal sealed class Shipped
{
    public static string Root { get; } = Setting("Root");

    public static string Scratch { get; private set; } = "";

    public static string Packages => Path.Combine(Scratch, "packages");

    /// <summary>Set where there is no SDK: the PowerShell to run, with the module that was built elsewhere.</summary>
    private static string? Shell => Environment.GetEnvironmentVariable("PROXREPRO_TEST_SHELL");

    [OneTimeSetUp]
    public static void PackAndSave()
    {
        Scratch = Directory.CreateTempSubdirectory("proxrepro shipped ").FullName;
        Run(Shell is not null ? $"""
            $built = {Quote(Path.Combine(Root, "artifacts", "module", "ProxRepro"))}
            Copy-Item -LiteralPath $built -Destination ../modules/ProxRepro -Recurse
            """ : $$"""
            & {{Quote(Path.Combine(Root, "build.ps1"))}} Pack -OutputPath {{Quote(Packages)}}
            if ($LASTEXITCODE) { exit 1 }
            $repository = "ProxRepro-$PID"
            Register-PSResourceRepository $repository -Uri {{Quote(Packages)}} -Trusted
            try { Save-PSResource ProxRepro -Repository $repository -Path (New-Item ../modules -Type Directory) }
            finally { Unregister-PSResourceRepository $repository }
            """);
    }

    [OneTimeTearDown]
    public static void Delete() => Directory.Delete(Scratch, recursive: true);

    /// <summary>A path that the test project's build recorded. Under Wine it still needs its drive.</summary>
    public static string Setting(string key) => Path.GetFullPath(typeof(Shipped).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(setting => setting.Key == key).Value!);

    public static string Quote(string text) => $"'{text.Replace("'", "''")}'";

    /// <summary>The lines that a script prints, run in a new process and an empty folder. It must not fail.</summary>
    public static string[] Run(string script)
    {
        string folder = Directory.CreateDirectory(Path.Combine(Scratch, Path.GetRandomFileName())).FullName;
        File.WriteAllText($"{folder}.ps1", $"""
            $ErrorActionPreference = 'Stop'
            $ProgressPreference = 'SilentlyContinue'
            $env:PSModulePath = {Quote(Path.Combine(Scratch, "modules") + Path.PathSeparator)} + $env:PSModulePath
            $Shipping = {Quote(Path.Combine(Root, "tests", "ProxRepro.Module.Tests", "Shipping"))}
            Set-Location -LiteralPath {Quote(folder)}
            {script}
            """);
        string[] arguments = ["-NoProfile", "-NonInteractive", "-File", $"{folder}.ps1"];
        return Shell is null ? Dotnet(["tool", "exec", "PowerShell", "--yes", "--", .. arguments])
            : Lines(Shell, arguments);
    }

    /// <summary>The lines that the dotnet command prints, run at the root of the checkout. It must not fail.</summary>
    public static string[] Dotnet(params string[] arguments) => Lines("dotnet", arguments);

    private static string[] Lines(string program, string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            // On Windows, PowerShell needs a console, which this gives it.
            CreateNoWindow = true,
            // A build node that stayed alive would keep the output pipe open.
            Environment = { ["NO_COLOR"] = "1", ["MSBUILDDISABLENODEREUSE"] = "1" },
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero, output + errors.Result);
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }
}
