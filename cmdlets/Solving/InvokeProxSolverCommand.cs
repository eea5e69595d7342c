using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Solves a problem.</summary>
/// <remarks>
/// <para>
/// With no parameters, the solver chooses the algorithm, each term's activation and the steps. Name an algorithm to
/// run it as the paper states it; steps that break its convergence condition are refused with the admissible range.
/// </para>
/// <para>
/// The result holds the solution, the dual solutions, what was run and why it stopped. A run that ends before it has
/// converged also gives a warning. Ctrl+C stops the solver.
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
[Cmdlet(VerbsLifecycle.Invoke, "ProxSolver")]
[OutputType(typeof(SolverResult))]
public sealed class InvokeProxSolverCommand : AlgorithmCmdlet
{
    private static readonly SolverOptions Defaults = new();

    /// <summary>The problem, from New-ProxProblem and Add-ProxTerm.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Problem Problem { get; set; } = null!;

    /// <summary>The starting point; zero by default.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Start { get; set; }

    /// <summary>The optimality residual at which to stop; 0 runs every iteration.</summary>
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

    private protected override void Process()
    {
        using var bar = new ProgressBar(this, "Solving");
        var options = new SolverOptions
        {
            Algorithm = Algorithm,
            Activation = Activation,
            Steps = Steps,
            AllowUnsafeSteps = AllowUnsafeSteps,
            Start = Start,
            Tolerance = Tolerance,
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
        var result = Solver.Solve(Problem, options, PipelineStopToken);
        PipelineStopToken.ThrowIfCancellationRequested();
        bool ranAsAsked = Tolerance == 0 && result.StopReason is StopReason.IterationLimit or StopReason.TimeLimit;
        if (result.StopReason != StopReason.Converged && !ranAsAsked)
        {
            WriteWarning($"Not converged: {result.StopReason} after {result.Iterations} iterations, " +
                FormattableString.Invariant($"with a residual of {result.Residual:G2}."));
        }

        WriteObject(result);
    }
}
