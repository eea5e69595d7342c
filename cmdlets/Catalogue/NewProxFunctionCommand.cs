using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Creates a convex function.</summary>
/// <remarks>
/// <para>
/// Name a function, or compose a penalty: a profile φ (the distance itself, -HalfSquare, -Huber or -Log, and optionally
/// -Insensitive) of the distance to a set (-DistanceTo, by default the origin), summed over groups (-Per).
/// </para>
/// <para>
/// Any function f can be changed in the same call, to w·f(aMx − c) + ⟨l, x⟩: w is -Weight, a is -Dilation, M is
/// -Transform, c is -Center and l is -PlusLinear.
/// </para>
/// <para>
/// To write your own, give its -Value with its -Prox, its -Gradient or both, and check it with Test-ProxFunction.
/// </para>
/// </remarks>
/// <example>
/// <para>Applies the soft threshold.</para>
/// <code>
/// (New-ProxFunction -L1 -Weight 2).Prox([ProxRepro.NdArray]::Vector(3, -1, -5))
/// </code>
/// </example>
/// <example>
/// <para>Creates the Huber function of the distance to a ball.</para>
/// <code>
/// New-ProxFunction -DistanceTo (New-ProxSet -Ball 10) -Huber 0.5
/// </code>
/// </example>
/// <example>
/// <para>Penalises the wavelet details of an image.</para>
/// <code>
/// $wavelet = New-ProxOperator -Wavelet db4 -Like (Import-ProxImage blurred.png)
/// New-ProxFunction -L1 -Weights $wavelet.DetailMask() -Transform $wavelet
/// </code>
/// </example>
/// <example>
/// <para>Defines ‖x‖² with script blocks.</para>
/// <code>
/// New-ProxFunction -Value { param($x) $x.Dot($x) } -Prox { param($x, $gamma) $x * (1 / (1 + 2 * $gamma)) }
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxFunction", DefaultParameterSetName = nameof(Penalty))]
[OutputType(typeof(ConvexFunction))]
public sealed partial class NewProxFunctionCommand : ProxCmdlet
{
    /// <summary>‖x − y‖² for this y, with no factor ½.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(SquaredError))]
    [ArrayArgument]
    public NdArray SquaredError { get; set; } = null!;

    /// <summary>‖x‖², with no factor ½.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(SquaredNorm))]
    public SwitchParameter SquaredNorm { get; set; }

    /// <summary>The sum of the absolute values.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(L1))]
    public SwitchParameter L1 { get; set; }

    /// <summary>With -L1, sums the magnitudes of a complex array: real and imaginary planes by turns.</summary>
    [Parameter(ParameterSetName = nameof(L1))]
    public SwitchParameter Complex { get; set; }

    /// <summary>The Euclidean norm, not squared; with -Per, the sum of the norms of the groups.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(L2))]
    public SwitchParameter L2 { get; set; }

    /// <summary>The largest absolute value.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(LInfinity))]
    public SwitchParameter LInfinity { get; set; }

    /// <summary>The ℓ1,2 norm: the sum over the pixels of the Euclidean norm across the planes.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(MixedNorm))]
    public SwitchParameter MixedNorm { get; set; }

    /// <summary>The sum of the Euclidean norms of groups, which -Groups, -Across or -Per defines.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(GroupNorm))]
    public SwitchParameter GroupNorm { get; set; }

    /// <summary>A label for each element. Equal labels make a group, and -Weights follow the rising labels.</summary>
    [Parameter(ParameterSetName = nameof(GroupNorm))]
    [ArrayArgument]
    public NdArray? Groups { get; set; }

    /// <summary>The argument is so many stacked arrays of one length, and group k holds element k of each.</summary>
    [Parameter(ParameterSetName = nameof(GroupNorm))]
    public int? Across { get; set; }

    /// <summary>The nuclear norm: the sum of the singular values of each plane.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(NuclearNorm))]
    public SwitchParameter NuclearNorm { get; set; }

    /// <summary>Takes the nuclear norm of one matrix, with a row for each plane, as for a video.</summary>
    [Parameter(ParameterSetName = nameof(NuclearNorm))]
    public SwitchParameter AcrossPlanes { get; set; }

    /// <summary>a‖x‖₁ + b‖x‖²/2 for these two numbers a and b.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(ElasticNet))]
    [ValidateCount(2, 2)]
    public double[] ElasticNet { get; set; } = [];

    /// <summary>The sum of max(0, 1 − x).</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Hinge))]
    public SwitchParameter Hinge { get; set; }

    /// <summary>The sum of max(0, 1 − x)²/2.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(SquaredHinge))]
    public SwitchParameter SquaredHinge { get; set; }

    /// <summary>The sum of ln(1 + exp(−x)), where x holds the scores times their labels of ±1.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Logistic))]
    public SwitchParameter Logistic { get; set; }

    /// <summary>The Kullback-Leibler divergence from these Poisson counts.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(KullbackLeibler))]
    [ArrayArgument]
    public NdArray KullbackLeibler { get; set; } = null!;

    /// <summary>A count that is added to each mean of -KullbackLeibler.</summary>
    [Parameter(ParameterSetName = nameof(KullbackLeibler))]
    public double Background { get; set; }

    /// <summary>The nonlocal prior: patches that are alike in this pilot are to vary together as there.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Nonlocal))]
    [ArrayArgument]
    public NdArray Nonlocal { get; set; } = null!;

    /// <summary>About the root mean square error of the pilot of -Nonlocal.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Nonlocal))]
    public double Deviation { get; set; }

    /// <summary>⟨c, x⟩ for this c.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Linear))]
    [ArrayArgument]
    public NdArray Linear { get; set; } = null!;

    /// <summary>0 on this set, and +∞ elsewhere.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Indicator))]
    public ConvexSet Indicator { get; set; } = null!;

    /// <summary>The distance d to this set.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Profile))]
    public ConvexSet? DistanceTo { get; set; }

    /// <summary>The profile d²/2.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    public SwitchParameter HalfSquare { get; set; }

    /// <summary>The profile d²/2 up to this threshold ρ, and ρd − ρ²/2 beyond.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    public double? Huber { get; set; }

    /// <summary>The profile ωd − ln(1 + ωd), for this ω.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    public double? Log { get; set; }

    /// <summary>Applies the profile to max(d − ε, 0), for this ε.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    public double? Insensitive { get; set; }

    /// <summary>
    /// The groups of a penalty, a Euclidean norm or a squared error. A penalty takes Whole with -DistanceTo, and
    /// otherwise Element.
    /// </summary>
    [Parameter]
    public Grouping? Per { get; set; }

    /// <summary>One weight for each element or group, or for each operator of -LeastSquares.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Weights { get; set; }

    /// <summary>Any even function of one variable, as the profile of -DistanceTo.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Profile))]
    public ConvexFunction Profile { get; set; } = null!;

    /// <summary>
    /// The sum over these operators L of ‖Lx − r‖², or with -Subspace of the squared distance from Lx − r to V.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(LeastSquares))]
    public LinearOperator[] LeastSquares { get; set; } = [];

    /// <summary>The array r, or a list with one for each operator; 0 by default.</summary>
    [Parameter(ParameterSetName = nameof(LeastSquares))]
    public object? Target { get; set; }

    /// <summary>
    /// For each operator, a point, hyperplane, affine set or known frequencies V; $null for the origin.
    /// </summary>
    [Parameter(ParameterSetName = nameof(LeastSquares))]
    public ConvexSet?[]? Subspace { get; set; }

    /// <summary>An existing function, to be weighted, moved or transformed.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Function))]
    public ConvexFunction Function { get; set; } = null!;

    /// <summary>The convex conjugate of this function.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Conjugate))]
    public ConvexFunction Conjugate { get; set; } = null!;

    /// <summary>The Moreau envelope of this function g: the least g(p) + β‖x − p‖²/2 over p.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Envelope))]
    public ConvexFunction Envelope { get; set; } = null!;

    /// <summary>
    /// β‖x‖²/2 minus the Moreau envelope of this function. An indicator gives the generalised Huber function.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(EnvelopeComplement))]
    public ConvexFunction EnvelopeComplement { get; set; } = null!;

    /// <summary>The β of an envelope; 1 by default.</summary>
    [Parameter(ParameterSetName = nameof(Envelope))]
    [Parameter(ParameterSetName = nameof(EnvelopeComplement))]
    public double Beta { get; set; } = 1;

    /// <summary>The sum of these functions, one for each part of -Space; $null for none.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(SeparableSum))]
    [AllowNull]
    public ConvexFunction?[] SeparableSum { get; set; } = [];

    /// <summary>The several unknowns, from New-ProxSpace.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(SeparableSum))]
    public ProductSpace Space { get; set; } = null!;

    /// <summary>Your own function: a script block that takes the array x and returns f(x).</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Value))]
    public ScriptBlock Value { get; set; } = null!;

    /// <summary>A script block that takes x and γ, and returns the minimiser of γf + ‖· − x‖²/2.</summary>
    [Parameter(ParameterSetName = nameof(Value))]
    public ScriptBlock? Prox { get; set; }

    /// <summary>A script block that takes x and returns the gradient. It needs -Lipschitz.</summary>
    [Parameter(ParameterSetName = nameof(Value))]
    public ScriptBlock? Gradient { get; set; }

    /// <summary>A Lipschitz constant of -Gradient.</summary>
    [Parameter(ParameterSetName = nameof(Value))]
    public double? Lipschitz { get; set; }

    /// <summary>The shape of the argument of your function; by default any.</summary>
    [Parameter(ParameterSetName = nameof(Value))]
    [ShapeArgument]
    public int[]? Shape { get; set; }

    /// <summary>A factor that multiplies the function; 0 switches it off.</summary>
    [Parameter]
    public double Weight { get; set; } = 1;

    /// <summary>An array that is taken from the argument.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Center { get; set; }

    /// <summary>A factor that multiplies the argument.</summary>
    [Parameter]
    public double? Dilation { get; set; }

    /// <summary>
    /// An operator M with MM* = θ Id, such as a wavelet transform, that is applied first. Give any other operator to
    /// Add-ProxTerm.
    /// </summary>
    [Parameter]
    public LinearOperator? Transform { get; set; }

    /// <summary>Adds the inner product with this array.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? PlusLinear { get; set; }
}
