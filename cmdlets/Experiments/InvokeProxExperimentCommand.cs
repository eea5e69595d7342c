using System.Collections;
using System.Management.Automation;
using ProxRepro.Imaging;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>Runs one of the paper's experiments, or your own.</summary>
/// <remarks>
/// <para>
/// Finds the problem's solution, measures each curve's distance to it against iterations and time, and judges whether
/// each fully proximal curve beats its gradient counterpart. Tables, plots, images, arrays and run.json go to
/// OutputPath/figures/Name, and OutputPath/report.html is rewritten to cover every experiment in that folder.
/// </para>
/// <para>
/// Your own experiment is a script that returns the output of New-ProxExperiment. If it declares them, it receives
/// -Image as an array and -Seed. Ctrl+C stops a run and leaves earlier results as they were.
/// </para>
/// </remarks>
/// <example>
/// <para>Reruns Figure 1, and compares it with the expected results.</para>
/// <code>Invoke-ProxExperiment fig1 -OutputPath out | Test-ProxResult</code>
/// </example>
/// <example>
/// <para>Runs two of the curves of section 4.2 beside the automatic solver, on another image and other noise.</para>
/// <code>Invoke-ProxExperiment ex2 -Image sharp-original.png -Seed 7 -Curve FB_*, Auto -Iterations 50</code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "ProxExperiment")]
[OutputType(typeof(ExperimentResult))]
public sealed class InvokeProxExperimentCommand : ExperimentCmdlet
{
    /// <summary>The experiments: fig1, ex1, ex2, ex3, ex4, or paths of .ps1 files.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Path")]
    [ArgumentCompleter(typeof(ExperimentCompleter))]
    public string[] Name { get; set; } = [];

    /// <summary>
    /// An image file to use as the original. For the paper's experiments, colour becomes grey, and values of another
    /// range are scaled to 0..255.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrWhiteSpace]
    public string? Image { get; set; }

    /// <summary>The seed of the noise; 1 by default, which the expected results use.</summary>
    [Parameter]
    public int Seed { get; set; } = 1;

    private protected override void Process()
    {
        foreach (string name in Name)
        {
            ProcessItem(name, () =>
            {
                var script = ExperimentScript.Find(name, FullPath);
                var source = new RunSource(
                    script.Name,
                    script.Title,
                    script.FromPaper,
                    script.Path,
                    Passes(script, nameof(Image)) && Image is not null ? FullPath(Image) : null,
                    Passes(script, nameof(Seed)) ? Seed : null);
                Run(MissingFftwWarning.HeldDuring(() => Evaluate(source)), source);
            });
        }
    }

    private bool Passes(ExperimentScript script, string parameter)
    {
        bool taken = script.Takes(parameter);
        if (!taken && MyInvocation.BoundParameters.ContainsKey(parameter))
        {
            WriteWarning($"{script.Name} has no parameter {parameter}, so -{parameter} does not change it.");
        }

        return taken;
    }

    private Experiment Evaluate(RunSource source)
    {
        var arguments = new Hashtable();
        if (source.Image is not null)
        {
            var stored = ImageFile.Read(source.Image);
            var image = source.FromPaper ? GreyLevels.Of(stored) : stored;
            if (image != stored)
            {
                WriteWarning($"{source.Name} works on grey values from 0 to 255, so '{Image}' was converted.");
            }

            arguments[nameof(Image)] = image;
        }

        if (source.Seed is not null)
        {
            arguments[nameof(Seed)] = source.Seed;
        }

        try
        {
            var output = InvokeCommand.NewScriptBlock(
                "param($Script, $Arguments) $ErrorActionPreference = 'Stop'; & $Script @Arguments")
                .Invoke(source.Script, arguments);
            return output.Select(item => item?.BaseObject).OfType<Experiment>().ToArray() is [var experiment]
                ? experiment
                : throw new ArgumentException(
                    $"'{source.Script}' must return one experiment. End it with a call of New-ProxExperiment.");
        }
        catch (RuntimeException error) when (error is not PipelineStoppedException)
        {
            string line = error.ErrorRecord.InvocationInfo is { ScriptName: { Length: > 0 } file } place
                ? $"{Path.GetFileName(file)}, line {place.ScriptLineNumber}"
                : source.Name;
            throw new ArgumentException($"{line}: {error.ErrorRecord}", error);
        }
    }
}
