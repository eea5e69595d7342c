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
public sealed class NewProxFunctionCommand : ProxCmdlet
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

    /// <summary>The Euclidean norm, not squared.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(L2))]
    public SwitchParameter L2 { get; set; }

    /// <summary>The largest absolute value.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(LInfinity))]
    public SwitchParameter LInfinity { get; set; }

    /// <summary>The ℓ1,2 norm: the sum over the pixels of the Euclidean norm across the planes.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(MixedNorm))]
    public SwitchParameter MixedNorm { get; set; }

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

    /// <summary>The Kullback-Leibler divergence from these Poisson counts.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(KullbackLeibler))]
    [ArrayArgument]
    public NdArray KullbackLeibler { get; set; } = null!;

    /// <summary>A count that is added to each mean of -KullbackLeibler.</summary>
    [Parameter(ParameterSetName = nameof(KullbackLeibler))]
    public double Background { get; set; }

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

    /// <summary>The groups whose distances are penalised: by default Whole with -DistanceTo, else Element.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    public Grouping? Per { get; set; }

    /// <summary>One weight for each element, pixel or row, or for each operator of -LeastSquares.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    [Parameter(ParameterSetName = nameof(L1))]
    [Parameter(ParameterSetName = nameof(MixedNorm))]
    [Parameter(ParameterSetName = nameof(LeastSquares))]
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

    /// <summary>A factor above 0 that multiplies the function.</summary>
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

    private protected override void Process()
    {
        var f = Create();
        f = Center is null ? f : f.Translated(Center);
        f = Dilation is { } factor ? f.Dilated(factor) : f;
        f = Transform is null ? f : new TightComposition(f, Transform);
        WriteObject(PlusLinear is null ? f : f.PlusLinear(PlusLinear));
    }

    private ConvexFunction Create() => ParameterSetName switch
    {
        nameof(SquaredError) => new SquaredError(SquaredError, Weight),
        nameof(SquaredNorm) => new SquaredError(null, Weight),
        nameof(L1) => Penalty.L1(Weight, Weights),
        nameof(L2) => Penalty.L2(Weight),
        nameof(LInfinity) => new MaxNorm(Weight),
        nameof(MixedNorm) => Penalty.MixedNorm(Weight, Weights),
        nameof(ElasticNet) => Weight * Penalty.ElasticNet(ElasticNet[0], ElasticNet[1]),
        nameof(Hinge) => Penalty.Hinge(Weight),
        nameof(SquaredHinge) => Penalty.SquaredHinge(Weight),
        nameof(KullbackLeibler) => new KullbackLeibler(KullbackLeibler, Weight, Background),
        nameof(Linear) => Weight * new LinearFunction(Linear),
        nameof(Indicator) => Weight * new Indicator(Indicator),
        nameof(Profile) => Weight * Profile.OfDistanceTo(DistanceTo!),
        nameof(LeastSquares) => CreateLeastSquares(),
        nameof(Function) => Weight * Function,
        nameof(Conjugate) => Weight * Conjugate.Conjugate(),
        nameof(Envelope) => Weight * Envelope.Envelope(Beta),
        nameof(EnvelopeComplement) => Weight * EnvelopeComplement.EnvelopeComplement(Beta),
        nameof(SeparableSum) => Weight * new SeparableSum(Space, SeparableSum ?? [null]),
        nameof(Value) =>
            Weight * new ScriptFunction(Shape is null ? null : new Shape(Shape), Value, Prox, Gradient, Lipschitz),
        _ => CreatePenalty(),
    };

    private Penalty CreatePenalty()
    {
        var profile = ProfileChoice.From(HalfSquare, Huber, Log);
        if (profile is null && DistanceTo is null && Insensitive is null && Per is null)
        {
            throw new ArgumentException("Name a function, such as -L1. Get-Help New-ProxFunction lists them.");
        }

        profile ??= ProxRepro.Profile.Absolute;
        return new Penalty(
            Insensitive is { } epsilon ? profile.Insensitive(epsilon) : profile,
            DistanceTo,
            Per ?? (DistanceTo is null ? Grouping.Element : Grouping.Whole),
            Weight,
            Weights);
    }

    private LeastSquares CreateLeastSquares()
    {
        int count = LeastSquares.Length;
        object?[]? targets = Target is null ? null
            : count == 1 ? [Target]
            : LanguagePrimitives.ConvertTo<object?[]>(Target);
        if (new[] { targets?.Length, Subspace?.Length, Weights?.Length }.Any(given => (given ?? count) != count))
        {
            throw new ArgumentException($"Give one -Target, -Subspace and -Weights for each of the {count} operators.");
        }

        return ProxRepro.LeastSquares.OfSubspaces(LeastSquares.Select((op, k) => (
            Weight * (Weights?[k] ?? 1),
            op,
            targets?[k] is { } target ? ArrayArgumentAttribute.Convert(target) : null,
            Subspace?[k])));
    }
}
