using System.Collections.ObjectModel;
using System.Management.Automation;
using System.Management.Automation.Runspaces;
using ProxRepro.Cmdlets;

namespace ProxRepro.Module.Tests;

/// <summary>A hosted PowerShell with the module imported, located in a scratch folder of its own.</summary>
internal sealed class ModuleSession : IDisposable
{
    public ModuleSession()
    {
        var state = InitialSessionState.CreateDefault();
        if (OperatingSystem.IsWindows())
        {
            state.ExecutionPolicy = Microsoft.PowerShell.ExecutionPolicy.Bypass;
        }

        state.ImportPSModule(typeof(ProxCmdlet).Assembly.Location);
        Shell = PowerShell.Create(state);
        Shell.Runspace.SessionStateProxy.Path.SetLocation(WildcardPattern.Escape(Folder));
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("proxrepro-").FullName;

    public PowerShell Shell { get; }

    /// <summary>Runs a script; any error record fails the test.</summary>
    public Collection<PSObject> Run(string script)
    {
        var (output, errors) = TryRun(script);
        Assert.That(errors.Select(error => $"{error}\n{error.ScriptStackTrace}"), Is.Empty);
        return output;
    }

    /// <summary>Runs a script that writes exactly one object.</summary>
    public T Run<T>(string script) => LanguagePrimitives.ConvertTo<T>(Run(script).Single());

    /// <summary>Runs a script that must fail, and returns the first error's message.</summary>
    public string Fail(string script)
    {
        var (_, errors) = TryRun(script);
        Assert.That(errors, Is.Not.Empty, "The script should have failed.");
        return errors[0].ToString();
    }

    public (Collection<PSObject> Output, ErrorRecord[] Errors) TryRun(string script)
    {
        Shell.Commands.Clear();
        Shell.Streams.ClearStreams();
        try
        {
            return (Shell.AddScript(script).Invoke(), [.. Shell.Streams.Error]);
        }
        catch (RuntimeException error)
        {
            return ([], [.. Shell.Streams.Error, error.ErrorRecord]);
        }
    }

    public void Dispose()
    {
        Shell.Dispose();
        Directory.Delete(Folder, recursive: true);
    }
}
