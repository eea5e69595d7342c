using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Creates a linear operator.</summary>
[Cmdlet(VerbsCommon.New, "ProxOperator")]
[OutputType(typeof(LinearOperator))]
public sealed class NewProxOperatorCommand : ProxCmdlet
{
    /// <summary>Convolves each plane with this kernel, periodically.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Convolution))]
    [ArrayArgument]
    public NdArray Convolution { get; set; } = null!;

    /// <summary>Averages over a rectangle of so many rows and columns; one number gives a square.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(BoxBlur))]
    [ValidateCount(1, 2)]
    public int[] BoxBlur { get; set; } = [];

    /// <summary>A Gaussian blur with this deviation at each pixel.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(VaryingBlur))]
    [ArrayArgument]
    public NdArray VaryingBlur { get; set; } = null!;

    /// <summary>Forward differences: two planes for each plane of an image, or one vector for a vector.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Gradient))]
    public SwitchParameter Gradient { get; set; }

    /// <summary>Leaves its input as it is.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Identity))]
    public SwitchParameter Identity { get; set; }

    /// <summary>Keeps the elements where this array is not zero, and sets the others to zero.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Mask))]
    [ArrayArgument]
    public NdArray Mask { get; set; } = null!;

    /// <summary>Keeps these rows, counted from 0, and sets the others to zero.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(KeepRows))]
    public int[] KeepRows { get; set; } = [];

    /// <summary>Multiplies elementwise by this array.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Diagonal))]
    [ArrayArgument]
    public NdArray Diagonal { get; set; } = null!;

    /// <summary>Multiplies by this dense matrix, given as an array or as a list of rows.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Matrix))]
    [ArrayArgument]
    public NdArray Matrix { get; set; } = null!;

    /// <summary>An array with the shape of the operator's input.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Like { get; set; }

    /// <summary>The shape of the operator's input, slowest axis first.</summary>
    [Parameter]
    public int[]? Shape { get; set; }

    /// <summary>A factor that multiplies the operator.</summary>
    [Parameter]
    public double Scale { get; set; } = 1;

    private Shape? GivenShape => Shape is null ? Like?.Shape : new Shape(Shape);

    private Shape Input => GivenShape
        ?? throw new ArgumentException($"-{ParameterSetName} needs the shape of its input. Add -Like or -Shape.");

    private protected override void Process()
    {
        LinearOperator op = ParameterSetName switch
        {
            nameof(Convolution) => new Convolution(Convolution, Input),
            nameof(BoxBlur) => new Convolution(
                NdArray.Filled(new Shape(BoxBlur[0], BoxBlur[^1]), 1.0 / (BoxBlur[0] * BoxBlur[^1])), Input),
            nameof(VaryingBlur) => new SpaceVaryingBlur(VaryingBlur),
            nameof(Gradient) => new ImageGradient(Input),
            nameof(Mask) => ProxRepro.Diagonal.Mask(Mask, GivenShape),
            nameof(KeepRows) => ProxRepro.Diagonal.RowMask(KeepRows, Input),
            nameof(Diagonal) => new Diagonal(Diagonal, GivenShape),
            nameof(Matrix) => new MatrixOperator(Matrix, GivenShape),
            _ => new Identity(Input),
        };
        WriteObject(Scale == 1 ? op : Scale * op);
    }
}
