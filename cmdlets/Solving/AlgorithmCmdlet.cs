using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>The parameters that choose an algorithm, an activation and steps.</summary>
public abstract class AlgorithmCmdlet : ProxCmdlet
{
    /// <summary>The algorithm. Auto, the default, chooses one to suit the problem and adapts its steps.</summary>
    [Parameter]
    public Algorithm Algorithm { get; set; }

    /// <summary>
    /// How the smooth terms are activated, unless a term has its own setting: Gradient (the paper's S), Proximal (its
    /// P), Split (proximal, with no operator folded in) or Auto.
    /// </summary>
    [Parameter]
    public Activation Activation { get; set; }

    /// <summary>
    /// The step γ of every algorithm but PrimalDual. Each step is a number or a script block of the iteration number
    /// $_, and one that is left out gets a valid default.
    /// </summary>
    [Parameter]
    [ScheduleArgument]
    public Schedule? Gamma { get; set; }

    /// <summary>The primal step τ of PrimalDual.</summary>
    [Parameter]
    [ScheduleArgument]
    public Schedule? Tau { get; set; }

    /// <summary>The dual steps σ of PrimalDual: one for all, or one for each proximally activated term.</summary>
    [Parameter]
    [ScheduleArgument]
    public Schedule[]? Sigma { get; set; }

    /// <summary>The steps μ of Projective: one for all, or one for each term.</summary>
    [Parameter]
    [ScheduleArgument]
    public Schedule[]? Mu { get; set; }

    /// <summary>The relaxation λ of DouglasRachford and Projective.</summary>
    [Parameter]
    [ScheduleArgument]
    public Schedule? Lambda { get; set; }

    /// <summary>The parameter α of InertialForwardBackward, whose inertia is (n − 1) / (n + α).</summary>
    [Parameter]
    public double? Alpha { get; set; }

    /// <summary>Runs steps that break the algorithm's convergence condition, instead of refusing them.</summary>
    [Parameter]
    public SwitchParameter AllowUnsafeSteps { get; set; }

    private protected Steps Steps =>
        new() { Gamma = Gamma, Tau = Tau, Sigma = Sigma, Mu = Mu, Lambda = Lambda, Alpha = Alpha };
}
