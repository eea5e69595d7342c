using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Creates a closed convex set.</summary>
[Cmdlet(VerbsCommon.New, "ProxSet")]
[OutputType(typeof(ConvexSet))]
public sealed class NewProxSetCommand : ProxCmdlet
{
    /// <summary>The lower and the upper bound of every element.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Box))]
    [ValidateCount(2, 2)]
    public double[] Box { get; set; } = [];

    /// <summary>The arrays with no negative element.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Nonnegative))]
    public SwitchParameter Nonnegative { get; set; }

    /// <summary>The Euclidean ball of this radius.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Ball))]
    public double Ball { get; set; }

    /// <summary>The ball's center; the default is the origin.</summary>
    [Parameter(ParameterSetName = nameof(Ball))]
    [ArrayArgument]
    public NdArray? Center { get; set; }

    /// <summary>The set that holds only this array.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Point))]
    [ArrayArgument]
    public NdArray Point { get; set; } = null!;

    /// <summary>The arrays whose elements have this sum.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Sum))]
    public double Sum { get; set; }

    /// <summary>The images that share some Fourier coefficients with this one.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(KnownFrequencies))]
    [ArrayArgument]
    public NdArray KnownFrequencies { get; set; } = null!;

    /// <summary>The known frequencies are 0 to this number − 1 on each axis, and their mirrors.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(KnownFrequencies))]
    public int Count { get; set; }

    /// <summary>The images whose Fourier coefficients have these angles.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Phase))]
    [ArrayArgument]
    public NdArray Phase { get; set; } = null!;

    private protected override void Process() => WriteObject(ParameterSetName switch
    {
        nameof(Box) => new Box(Box[0], Box[1]),
        nameof(Nonnegative) => new Box(0, double.PositiveInfinity),
        nameof(Ball) => new Ball(Ball, Center),
        nameof(Point) => new Singleton(Point),
        nameof(Sum) => new Hyperplane(Sum),
        nameof(KnownFrequencies) => new KnownFrequencies(KnownFrequencies, Count),
        _ => (ConvexSet)new KnownPhase(Phase),
    });
}
