using System.Management.Automation;
using ProxRepro.Reporting;

namespace ProxRepro.Cmdlets;

/// <summary>Measures whether a problem's smooth terms are better activated by gradient or by prox.</summary>
/// <remarks>
/// <para>
/// Runs the S (gradient) and P (proximal) variants of every algorithm that applies to the problem, and writes the same
/// tables, plots and verdicts as for the paper's experiments, to OutputPath/figures/Name and OutputPath/report.html.
/// </para>
/// <para>
/// Steps often matter more than the activation, so -Tune gives the fairer answer. Without it, every variant takes its
/// default steps. A term that was added with its own -Activation keeps it on both sides.
/// </para>
/// </remarks>
/// <example>
/// <para>Compares the activations of a box-constrained deblurring problem, with tuned steps.</para>
/// <code>
/// $y = Import-ProxImage blurred.png
/// $blur = New-ProxOperator -Convolution (Import-ProxImage psf.npy) -Like $y
/// New-ProxProblem -Like $y -Constraint (New-ProxSet -Box 0, 255) |
///     Add-ProxTerm (New-ProxFunction -SquaredError $y) -Operator $blur |
///     Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.05) |
///     Compare-ProxActivation -OutputPath study -Iterations 100 -Tune -Trials 10
/// </code>
/// </example>
[Cmdlet(VerbsData.Compare, "ProxActivation")]
[OutputType(typeof(ExperimentResult))]
public sealed class CompareProxActivationCommand : ExperimentCmdlet
{
    private int received;

    /// <summary>The problem, from New-ProxProblem and Add-ProxTerm.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Problem Problem { get; set; } = null!;

    /// <summary>The results' name; "comparison" by default. Further piped problems get -2, -3...</summary>
    [Parameter]
    [ValidateNotNullOrWhiteSpace]
    public string Name { get; set; } = "comparison";

    /// <summary>The starting point; zero by default.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Start { get; set; }

    private protected override void Process()
    {
        string name = ++received == 1 ? Name : $"{Name}-{received}";
        Run(Experiment.ComparingActivations(Problem) with { Start = Start }, new RunSource(name, name));
    }
}
