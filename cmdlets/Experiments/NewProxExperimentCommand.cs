using System.Collections;
using System.Management.Automation;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>Puts a problem, its curves and its data together, as the output of an experiment script.</summary>
/// <remarks>
/// <para>
/// Nothing is solved yet. End a .ps1 file with this cmdlet, and give the file's path to Invoke-ProxExperiment.
/// </para>
/// </remarks>
/// <example>
/// <para>States an experiment with one S/P pair.</para>
/// <code>
/// $y = Import-ProxImage blurred.png
/// $blur = New-ProxOperator -Convolution (Import-ProxImage psf.npy) -Like $y
/// $problem = New-ProxProblem -Like $y -Constraint (New-ProxSet -Box 0, 255) |
///     Add-ProxTerm (New-ProxFunction -SquaredError $y) -Operator $blur
/// New-ProxExperiment $problem -Iterations 100 -Observation @{ y = $y } -Curve @(
///     New-ProxCurve FB -Algorithm ForwardBackward -Activation Gradient
///     New-ProxCurve DR -Algorithm DouglasRachford -Activation Proximal -Gamma 30
/// )
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxExperiment")]
[OutputType(typeof(Experiment))]
public sealed class NewProxExperimentCommand : ProxCmdlet
{
    /// <summary>The problem that every curve solves.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Problem Problem { get; set; } = null!;

    /// <summary>The curves, from New-ProxCurve.</summary>
    [Parameter(Mandatory = true)]
    public Curve[] Curve { get; set; } = [];

    /// <summary>The number of iterations in the tables and plots; 500 by default.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int Iterations { get; set; } = Experiment.DefaultIterations;

    /// <summary>Also tabulates the objective, for this many iterations. It must be finite at every iterate.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int CostIterations { get; set; }

    /// <summary>Shows each curve's image after this many iterations.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int Snapshot { get; set; }

    /// <summary>The starting point; zero by default.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Start { get; set; }

    /// <summary>For a problem with two unknowns: tabulates and draws the iterates instead of their distances.</summary>
    [Parameter]
    public SwitchParameter Orbits { get; set; }

    /// <summary>The true image, against which PSNR is measured.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Original { get; set; }

    /// <summary>Degraded images by name. Each is shown in the report and saved as arrays/NAME.npy.</summary>
    [Parameter]
    public IDictionary? Observation { get; set; }

    /// <summary>Further arrays or numbers by name, which are only saved.</summary>
    [Parameter]
    public IDictionary? Data { get; set; }

    private protected override void Process()
    {
        var experiment = new Experiment(Problem, Curve)
        {
            Iterations = Iterations,
            CostIterations = CostIterations,
            Snapshot = Snapshot,
            Start = Start,
            Orbits = Orbits,
            Original = Original,
            Observations = Arrays(Observation),
            Data = Arrays(Data),
        };
        experiment.Validate();
        WriteObject(experiment);
    }

    private static SortedDictionary<string, NdArray> Arrays(IDictionary? named) => new(
        (named?.Keys.Cast<object>() ?? [])
            .ToDictionary(key => $"{key}", key => ArrayArgumentAttribute.Convert(named![key])),
        StringComparer.Ordinal);
}
