using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Solves a problem.</summary>
/// <remarks>
/// <para>
/// With no parameters, the solver chooses the algorithm, each term's activation and the steps. Name an algorithm to
/// run it as the paper states it; steps that break its convergence condition are refused with the admissible range.
/// </para>
/// <para>
/// The result holds the solution, the dual solutions, what was run and why it stopped, and its History. A run that ends
/// before it has converged also gives a warning. Ctrl+C stops the solver.
/// </para>
/// </remarks>
/// <example>
/// <para>Deblurs an image with total variation, and saves the solution.</para>
/// <code>
/// $y = Import-ProxImage blurred.png
/// $blur = New-ProxOperator -Convolution (Import-ProxImage psf.npy) -Like $y
/// $result = New-ProxProblem -Like $y -Constraint (New-ProxSet -Box 0, 255) |
///     Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) -Operator $blur |
///     Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.2) -Operator (New-ProxOperator -Gradient -Like $y) |
///     Invoke-ProxSolver -Tolerance 1e-4
/// $result.Solution | Export-ProxImage solution.npy
/// </code>
/// </example>
/// <example>
/// <para>Runs Douglas-Rachford with a relaxation that changes with the iteration.</para>
/// <code>
/// New-ProxProblem -Shape 2 -Constraint (New-ProxSet -Box 0, 1) |
///     Add-ProxTerm (New-ProxFunction -SquaredError 2, 0.5) |
///     Invoke-ProxSolver -Algorithm DouglasRachford -Gamma 1 -Lambda { 1 + 1 / ($_ + 2) }
/// </code>
/// </example>
/// <example>
/// <para>Solves for three weights, each from the result for the one before.</para>
/// <code>
/// $y = Import-ProxImage blurred.png
/// $from = $y
/// foreach ($weight in 4, 5, 6) {
///     $from = New-ProxProblem -Like $y | Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) |
///         Add-ProxTerm (New-ProxFunction -MixedNorm -Weight $weight) (New-ProxOperator -Gradient -Like $y) |
///         Invoke-ProxSolver -Start $from
///     $from.Objective
/// }
/// </code>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "ProxSolver")]
[OutputType(typeof(SolverResult))]
public sealed class InvokeProxSolverCommand : AlgorithmCmdlet
{
    private static readonly SolverOptions Defaults = new();

    /// <summary>The problem, from New-ProxProblem and Add-ProxTerm.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Problem Problem { get; set; } = null!;

    /// <summary>
    /// The starting point, zero by default; or an earlier result, to go on from its solution, duals and steps. Its
    /// problem may have had other weights and data.
    /// </summary>
    [Parameter]
    [StartArgument]
    public NdArray? Start { get; set; }

    /// <summary>
    /// The optimality residual at which to stop; 0 runs every iteration. Without it, the solver stops at 1e-6, or for
    /// more than 1024 unknowns once the solution has settled to about −80 dB.
    /// </summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.NonNegative)]
    public double Tolerance { get; set; } = Defaults.Tolerance;

    /// <summary>The most iterations to run.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.NonNegative)]
    public int MaxIterations { get; set; } = Defaults.MaxIterations;

    /// <summary>The most seconds to run.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1e9)]
    public double? TimeLimit { get; set; }

    /// <summary>The number of threads; by default the solver chooses from the problem's size.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? Threads { get; set; }

    /// <summary>Double, the default, or Single, which is faster but meets no tolerance below 1e-4.</summary>
    [Parameter]
    public Precision Precision { get; set; }

    /// <summary>
    /// The iterations between the entries of the result's History. By default 10, and more in a long run; with
    /// -Tolerance 0, only the end is recorded by default.
    /// </summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? HistoryInterval { get; set; }

    private protected override void Process()
    {
        using var bar = new ProgressBar(this, "Solving");
        var earlier = StartArgumentAttribute.ResultOf(Start);
        var options = new SolverOptions
        {
            Algorithm = Algorithm,
            Activation = Activation,
            Steps = Steps,
            AllowUnsafeSteps = AllowUnsafeSteps,
            Start = earlier is null ? Start : null,
            Resume = earlier,
            Precision = Precision,
            HistoryInterval = HistoryInterval,
            MaxIterations = MaxIterations,
            TimeLimit = TimeLimit is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Threads = Threads,
            Progress = progress =>
            {
                if (bar.IsDue)
                {
                    bar.Show(
                        FormattableString.Invariant($"Iteration {progress.Iteration}, residual {progress.Residual:G2}"),
                        (double)progress.Iteration / MaxIterations);
                }
            },
        };
        options = MyInvocation.BoundParameters.ContainsKey(nameof(Tolerance))
            ? options with { Tolerance = Tolerance }
            : options;
        var result = Solver.Solve(Problem, options, PipelineStopToken);
        PipelineStopToken.ThrowIfCancellationRequested();
        bool ranAsAsked = Tolerance == 0 && result.StopReason is StopReason.IterationLimit or StopReason.TimeLimit;
        if (result.StopReason != StopReason.Converged && !ranAsAsked)
        {
            string faulty = string.Join(" and ", result.TermsAtFault);
            WriteWarning($"Not converged: {result.StopReason} after {result.Iterations} iterations, " +
                FormattableString.Invariant($"with a residual of {result.Residual:G2}.") + result.StopReason switch
                {
                    StopReason.Infeasible => $" No point satisfies all of {faulty}. Relax one, or make it a penalty.",
                    StopReason.Unbounded => $" Nothing stops the fall of {faulty}. Add a bound or a penalty.",
                    _ => "",
                });
        }

        WriteObject(result);
    }
}
