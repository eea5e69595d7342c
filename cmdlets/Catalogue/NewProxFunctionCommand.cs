using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Creates a convex function.</summary>
[Cmdlet(VerbsCommon.New, "ProxFunction", DefaultParameterSetName = nameof(Penalty))]
[OutputType(typeof(ConvexFunction))]
public sealed class NewProxFunctionCommand : ProxCmdlet
{
    /// <summary>‖x − y‖² for this y, with no factor ½.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(SquaredError))]
    [ArrayArgument]
    public NdArray SquaredError { get; set; } = null!;

    /// <summary>The sum of the absolute values.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(L1))]
    public SwitchParameter L1 { get; set; }

    /// <summary>The ℓ1,2 norm: the sum over the pixels of the Euclidean norm across the planes.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(MixedNorm))]
    public SwitchParameter MixedNorm { get; set; }

    /// <summary>0 on this set, and +∞ elsewhere.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Indicator))]
    public ConvexSet Indicator { get; set; } = null!;

    /// <summary>The distance d to this set.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    public ConvexSet? DistanceTo { get; set; }

    /// <summary>The profile d²/2 up to this threshold ρ, and ρd − ρ²/2 beyond.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    public double? Huber { get; set; }

    /// <summary>The groups whose distances are penalised: by default Whole with -DistanceTo, else Element.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    public Grouping? Per { get; set; }

    /// <summary>One weight for each element, pixel or row.</summary>
    [Parameter(ParameterSetName = nameof(Penalty))]
    [ArrayArgument]
    public NdArray? Weights { get; set; }

    /// <summary>A factor above 0 that multiplies the function.</summary>
    [Parameter]
    public double Weight { get; set; } = 1;

    private protected override void Process() => WriteObject(ParameterSetName switch
    {
        nameof(SquaredError) => new SquaredError(SquaredError, Weight),
        nameof(L1) => new Penalty(Profile.Absolute, null, Grouping.Element, Weight),
        nameof(MixedNorm) => new Penalty(Profile.Absolute, null, Grouping.Pixel, Weight),
        nameof(Indicator) => (ConvexFunction)new Indicator(Indicator),
        _ => new Penalty(
            Huber is { } rho ? Profile.Huber(rho) : Profile.Absolute,
            DistanceTo,
            Per ?? (DistanceTo is null ? Grouping.Element : Grouping.Whole),
            Weight,
            Weights),
    });
}
