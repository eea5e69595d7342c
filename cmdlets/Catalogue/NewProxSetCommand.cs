using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Creates a closed convex set.</summary>
/// <remarks>
/// <para>
/// Use a set as the -Constraint of New-ProxProblem, in Add-ProxConstraint, or in New-ProxFunction -DistanceTo. With
/// -Center c and -Transform M, the set C becomes the x for which Mx − c lies in C.
/// </para>
/// <para>
/// To write your own, give its -Projection, and check it with Test-ProxFunction -Set.
/// </para>
/// </remarks>
/// <example>
/// <para>Projects a point onto a disc.</para>
/// <code>
/// (New-ProxSet -Ball 1 -Center 3, 0).Project([ProxRepro.NdArray]::Vector(0, 4))
/// </code>
/// </example>
/// <example>
/// <para>Creates the images whose cosine coefficients have an ℓ1 norm of at most 100.</para>
/// <code>
/// New-ProxSet -L1Ball 100 -Transform (New-ProxOperator -Dct -Shape 8, 8)
/// </code>
/// </example>
/// <example>
/// <para>Defines the constant vectors by their projection.</para>
/// <code>
/// New-ProxSet -Projection { param($x) @($x.Sum() / $x.Length) * $x.Length }
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxSet", DefaultParameterSetName = Bounds)]
[OutputType(typeof(ConvexSet))]
public sealed class NewProxSetCommand : ProxCmdlet
{
    private const string Bounds = nameof(Bounds);

    /// <summary>The lower and the upper bound of every element. A bound may be infinite.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Box))]
    [ValidateCount(2, 2)]
    public double[] Box { get; set; } = [];

    /// <summary>A lower bound for each element.</summary>
    [Parameter(ParameterSetName = Bounds)]
    [ArrayArgument]
    public NdArray? Lower { get; set; }

    /// <summary>An upper bound for each element.</summary>
    [Parameter(ParameterSetName = Bounds)]
    [ArrayArgument]
    public NdArray? Upper { get; set; }

    /// <summary>The arrays with no negative element.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Nonnegative))]
    public SwitchParameter Nonnegative { get; set; }

    /// <summary>The Euclidean ball of this radius.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Ball))]
    public double Ball { get; set; }

    /// <summary>The arrays whose absolute values sum to at most this radius.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(L1Ball))]
    public double L1Ball { get; set; }

    /// <summary>The nonnegative arrays whose elements have this sum.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Simplex))]
    public double Simplex { get; set; }

    /// <summary>The set that holds only this array.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Point))]
    [ArrayArgument]
    public NdArray Point { get; set; } = null!;

    /// <summary>The arrays whose elements have this sum.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Sum))]
    public double Sum { get; set; }

    /// <summary>The x with ⟨x, a⟩ = offset, for this normal a.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Hyperplane))]
    [ArrayArgument]
    public NdArray Hyperplane { get; set; } = null!;

    /// <summary>The x with ⟨x, a⟩ ≤ offset, for this normal a.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(HalfSpace))]
    [ArrayArgument]
    public NdArray HalfSpace { get; set; } = null!;

    /// <summary>The offset of a hyperplane or a half-space; 0 by default.</summary>
    [Parameter(ParameterSetName = nameof(Hyperplane))]
    [Parameter(ParameterSetName = nameof(HalfSpace))]
    public double Offset { get; set; }

    /// <summary>The x with Ax = b, for this matrix A.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Affine))]
    [ArrayArgument]
    public NdArray Affine { get; set; } = null!;

    /// <summary>The vector b of -Affine; by default 0, which gives a subspace.</summary>
    [Parameter(ParameterSetName = nameof(Affine))]
    [ArrayArgument]
    public NdArray? RightSide { get; set; }

    /// <summary>The images that share some Fourier coefficients with this one: give -Count or -Mask.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(KnownFrequencies))]
    [ArrayArgument]
    public NdArray KnownFrequencies { get; set; } = null!;

    /// <summary>The known frequencies are 0 to this number − 1 on each axis, and their mirrors.</summary>
    [Parameter(ParameterSetName = nameof(KnownFrequencies))]
    public int? Count { get; set; }

    /// <summary>
    /// The known frequencies are the nonzero pixels, with frequency 0 at the top left, and their mirrors.
    /// </summary>
    [Parameter(ParameterSetName = nameof(KnownFrequencies))]
    [ArrayArgument]
    public NdArray? Mask { get; set; }

    /// <summary>The images whose Fourier coefficients have these angles.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Phase))]
    [ArrayArgument]
    public NdArray Phase { get; set; } = null!;

    /// <summary>The product of these sets, one for each part of -Space.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Product))]
    public ConvexSet[] Product { get; set; } = [];

    /// <summary>The several unknowns, from New-ProxSpace.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Product))]
    public ProductSpace Space { get; set; } = null!;

    /// <summary>Your own set: a script block that takes the array x and returns the nearest point of the set.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Projection))]
    public ScriptBlock Projection { get; set; } = null!;

    /// <summary>The shape of the points of an affine set, or of your own.</summary>
    [Parameter(ParameterSetName = nameof(Affine))]
    [Parameter(ParameterSetName = nameof(Projection))]
    [ShapeArgument]
    public int[]? Shape { get; set; }

    /// <summary>Moves the set by this array.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Center { get; set; }

    /// <summary>
    /// An operator M with MM* = θ Id, such as a wavelet transform or a subsampling, that is applied first.
    /// </summary>
    [Parameter]
    public LinearOperator? Transform { get; set; }

    private Shape? GivenShape => Shape is null ? null : new Shape(Shape);

    private protected override void Process()
    {
        var set = Center is null || ParameterSetName == nameof(Ball) ? Create() : Create().Translated(Center);
        WriteObject(Transform is null ? set : set.Preimage(Transform));
    }

    private ConvexSet Create() => ParameterSetName switch
    {
        nameof(Box) => new Box(Box[0], Box[1]),
        nameof(Nonnegative) => ProxRepro.Box.Nonnegative,
        nameof(Ball) => new Ball(Ball, Center),
        nameof(L1Ball) => new L1Ball(L1Ball),
        nameof(Simplex) => new Simplex(Simplex),
        nameof(Point) => new Singleton(Point),
        nameof(Sum) => new Hyperplane(Sum),
        nameof(Hyperplane) => new Hyperplane(Offset, Hyperplane),
        nameof(HalfSpace) => new HalfSpace(Offset, HalfSpace),
        nameof(Affine) => new AffineSet(Affine, RightSide, GivenShape),
        nameof(KnownFrequencies) => (Count, Mask) switch
        {
            ({ } count, null) => new KnownFrequencies(KnownFrequencies, count),
            (null, { } mask) => new KnownFrequencies(KnownFrequencies, mask),
            _ => throw new ArgumentException("Say which frequencies are known with either -Count or -Mask."),
        },
        nameof(Phase) => new KnownPhase(Phase),
        nameof(Product) => new ProductSet(Space, Product),
        nameof(Projection) => new ScriptSet(GivenShape, Projection),
        _ => (Lower ?? Upper)?.Shape is { } shape
            ? new Box(
                Lower ?? NdArray.Filled(shape, double.NegativeInfinity),
                Upper ?? NdArray.Filled(shape, double.PositiveInfinity))
            : throw new ArgumentException("Name a set, such as -Box or -Ball. Get-Help New-ProxSet lists them."),
    };
}
