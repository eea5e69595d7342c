using System.Management.Automation;

namespace ProxRepro.Cmdlets;

public sealed partial class NewProxFunctionCommand
{
    private protected override void Process()
    {
        RefuseWhatDoesNotApply();
        var f = Create(Weight == 0 ? 1 : Weight);
        f = Weight == 0 ? ZeroFunction.Instance : f;
        f = Center is null ? f : f.Translated(Center);
        f = Dilation is { } factor ? f.Dilated(factor) : f;
        f = Transform is null ? f : new TightComposition(f, Transform);
        WriteObject(PlusLinear is null ? f : f.PlusLinear(PlusLinear));
    }

    /// <summary>-Per and -Weights are in all parameter sets, so a misfit gets advice, not a binding error.</summary>
    private void RefuseWhatDoesNotApply()
    {
        bool grouped = ParameterSetName is nameof(Penalty) or nameof(SquaredError) or nameof(SquaredNorm) or nameof(L2)
            or nameof(MixedNorm) or nameof(GroupNorm);
        bool weighted = grouped || ParameterSetName is nameof(L1) or nameof(ElasticNet) or nameof(Hinge)
            or nameof(SquaredHinge) or nameof(Logistic) or nameof(LeastSquares);
        if (Per is not null && !grouped)
        {
            throw new ArgumentException(
                $"-{ParameterSetName} has no groups. Omit -Per, or write -GroupNorm -Per {Per} for a sum of norms.");
        }

        if (Weights is not null && !weighted)
        {
            throw new ArgumentException(
                $"-{ParameterSetName} takes no -Weights. Give one -Weight, or scale the argument: "
                + "Add-ProxTerm $f (New-ProxOperator -Diagonal $weights).");
        }
    }

    private ConvexFunction Create(double weight) => ParameterSetName switch
    {
        nameof(SquaredError) => Squares(SquaredError, weight),
        nameof(SquaredNorm) => Squares(null, weight),
        nameof(L1) => Complex ? ProxRepro.GroupNorm.ComplexL1(weight, Weights) : Penalty.L1(weight, Weights),
        nameof(L2) when Weights is not null && Per is null => throw new ArgumentException(
            "-L2 -Weights needs groups. Add -Per Row or -Per Pixel, or for ‖Wx‖ give New-ProxOperator -Diagonal to "
            + "Add-ProxTerm."),
        nameof(L2) => Norms(Per ?? Grouping.Whole, weight),
        nameof(LInfinity) => new MaxNorm(weight),
        nameof(MixedNorm) => Norms(Per ?? Grouping.Pixel, weight),
        nameof(GroupNorm) => (Groups, Across, Per) switch
        {
            ({ } labels, null, null) => new GroupNorm(labels, weight, Weights),
            (null, { } parts, null) => ProxRepro.GroupNorm.Across(parts, weight, Weights),
            (null, null, { } per) => Norms(per, weight),
            _ => throw new ArgumentException("Define the groups by one of -Groups, -Across and -Per."),
        },
        nameof(NuclearNorm) => new NuclearNorm(weight, AcrossPlanes),
        nameof(ElasticNet) => weight * new Penalty(
            ProxRepro.Profile.ElasticNet(ElasticNet[0], ElasticNet[1]), null, Grouping.Element, 1, Weights),
        nameof(Hinge) => OfMargins(ProxRepro.Profile.Absolute, weight),
        nameof(SquaredHinge) => OfMargins(ProxRepro.Profile.HalfSquare, weight),
        nameof(Logistic) => new LogisticLoss(weight, Weights),
        nameof(KullbackLeibler) => new KullbackLeibler(KullbackLeibler, weight, Background),
        nameof(Nonlocal) => weight * new NonlocalPrior(Nonlocal, Deviation),
        nameof(Linear) => weight * new LinearFunction(Linear),
        nameof(Indicator) => weight * new Indicator(Indicator),
        nameof(Profile) => weight * Profile.OfDistanceTo(DistanceTo!),
        nameof(LeastSquares) => CreateLeastSquares(weight),
        nameof(Function) => weight * Function,
        nameof(Conjugate) => weight * Conjugate.Conjugate(),
        nameof(Envelope) => weight * Envelope.Envelope(Beta),
        nameof(EnvelopeComplement) => weight * EnvelopeComplement.EnvelopeComplement(Beta),
        nameof(SeparableSum) => weight * new SeparableSum(Space, SeparableSum ?? [null]),
        nameof(Value) =>
            weight * new ScriptFunction(Shape is null ? null : new Shape(Shape), Value, Prox, Gradient, Lipschitz),
        _ => CreatePenalty(weight),
    };

    private ConvexFunction Squares(NdArray? target, double weight) => Weights is null
        ? new SquaredError(target, weight)
        : new Penalty(
            ProxRepro.Profile.HalfSquare,
            target is null ? null : new Singleton(target),
            Per ?? Grouping.Element,
            2 * Require.Positive(weight, "The weight"),
            Weights);

    private Penalty Norms(Grouping per, double weight) => new(ProxRepro.Profile.Absolute, null, per, weight, Weights);

    private Penalty OfMargins(Profile profile, double weight) =>
        new(profile, new Box(1, double.PositiveInfinity), Grouping.Element, weight, Weights);

    private Penalty CreatePenalty(double weight)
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
            weight,
            Weights);
    }

    private ConvexFunction CreateLeastSquares(double weight)
    {
        int count = LeastSquares.Length;
        object?[]? targets = Target is null ? null
            : count == 1 ? [Target]
            : LanguagePrimitives.ConvertTo<object?[]>(Target);
        if (new[] { targets?.Length, Subspace?.Length, Weights?.Length }.Any(given => (given ?? count) != count))
        {
            throw new ArgumentException($"Give one -Target, -Subspace and -Weights for each of the {count} operators.");
        }

        var parts = LeastSquares.Select((op, k) => (
            Weight: weight * (Weights?[k] ?? 1),
            op,
            targets?[k] is { } target ? ArrayArgumentAttribute.Convert(target) : null,
            Subspace?[k])).Where(part => part.Weight != 0).ToArray();
        return parts is [] ? ZeroFunction.Instance : ProxRepro.LeastSquares.OfSubspaces(parts);
    }
}
