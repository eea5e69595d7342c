using System.Management.Automation;
using ProxRepro.Cmdlets;
using ProxRepro.Reporting;

namespace ProxRepro.Benchmarks;

/// <summary>The paper's experiments, as their scripts state them.</summary>
internal static class Paper
{
    /// <summary>With a shape, the experiment's own image is repeated to fill it.</summary>
    public static Experiment Load(string name, Shape? shape = null)
    {
        using var shell = PowerShell.Create();
        var experiment = Run(shell, name, []);
        if (shape is not { } size)
        {
            return experiment;
        }

        var (tile, image) = (experiment.Original!, new NdArray(size));
        for (int i = 0; i < image.Length; i++)
        {
            image[i] = tile[i / size.Columns % tile.Shape.Rows, i % size.Columns % tile.Shape.Columns];
        }

        return Run(shell, name, new() { ["Image"] = image });
    }

    public static SolverOptions Options(Curve curve, int threads) => new()
    {
        Algorithm = curve.Algorithm,
        Activation = curve.Activation,
        Steps = curve.Steps,
        Tolerance = 0,
        Threads = threads,
    };

    private static Experiment Run(PowerShell shell, string name, System.Collections.Hashtable arguments)
    {
        shell.Commands.Clear();
        return shell
            .AddScript("param($Module, $Name, $Rest) Import-Module $Module; & (Get-ProxExperiment $Name).Path @Rest")
            .AddArgument(typeof(ProxCmdlet).Assembly.Location).AddArgument(name).AddArgument(arguments)
            .Invoke<Experiment>().Single();
    }
}
