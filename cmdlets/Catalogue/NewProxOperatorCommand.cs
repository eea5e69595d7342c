using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Creates a linear operator.</summary>
/// <remarks>
/// <para>
/// An operator acts on arrays of one shape: give it with -Like or -Shape, unless the operator's data imply it. Its Norm
/// is exact where a formula exists, and otherwise an estimate from above.
/// </para>
/// <para>
/// Operators also combine by arithmetic: $a * $b applies $b and then $a, $a + $b adds them, and $a * 2 scales. To write
/// your own, give -Apply and -Adjoint, and check them with Test-ProxOperator.
/// </para>
/// </remarks>
/// <example>
/// <para>Creates a blur that assumes nothing outside the frame, so its input is larger than the image.</para>
/// <code>
/// $y = Import-ProxImage blurred.png
/// New-ProxOperator -Convolution (Import-ProxImage psf.npy) -Observed $y
/// </code>
/// </example>
/// <example>
/// <para>Blurs, and then keeps every second pixel.</para>
/// <code>
/// $blur = New-ProxOperator -BoxBlur 3 -Shape 64, 64
/// (New-ProxOperator -Subsample 2 -Shape $blur.OutputShape) * $blur
/// </code>
/// </example>
/// <example>
/// <para>Simulates a CT scan of 90 views, and reconstructs it.</para>
/// <code>
/// $x = Import-ProxImage sharp-original.png
/// $radon = New-ProxOperator -Radon -Views 90 -Like $x
/// $radon.FilteredBackProjection($radon.Apply($x), 'Hann')
/// </code>
/// </example>
/// <example>
/// <para>Defines the sum of three numbers with script blocks.</para>
/// <code>
/// New-ProxOperator -Shape 3 -OutputShape 1 -Apply { param($x) $x.Sum() } -Adjoint { param($y) @($y[0]) * 3 }
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxOperator")]
[OutputType(typeof(LinearOperator))]
public sealed partial class NewProxOperatorCommand : ShapedCmdlet
{
    /// <summary>
    /// Convolves each plane with this kernel, which is used as given. A kernel of a rows and b columns is centred at
    /// (⌊a/2⌋, ⌊b/2⌋). A kernel of several planes convolves a volume. The border is periodic without -Valid or
    /// -Observed.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Convolution))]
    [ArrayArgument]
    public NdArray Convolution { get; set; } = null!;

    /// <summary>Averages over a rectangle of so many rows and columns; one number gives a square.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(BoxBlur))]
    [ValidateCount(1, 2)]
    public int[] BoxBlur { get; set; } = [];

    /// <summary>Keeps only the outputs that need no pixel outside the input.</summary>
    [Parameter(ParameterSetName = nameof(Convolution))]
    [Parameter(ParameterSetName = nameof(BoxBlur))]
    public SwitchParameter Valid { get; set; }

    /// <summary>
    /// Implies -Valid, with the output shaped like this image. The input is the smallest scene that explains it, unless
    /// -Like or -Shape gives a larger one.
    /// </summary>
    [Parameter(ParameterSetName = nameof(Convolution))]
    [Parameter(ParameterSetName = nameof(BoxBlur))]
    [ArrayArgument]
    public NdArray? Observed { get; set; }

    /// <summary>A Gaussian blur with this deviation at each pixel.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(VaryingBlur))]
    [ArrayArgument]
    public NdArray VaryingBlur { get; set; } = null!;

    /// <summary>Forward differences: two planes for each plane of an image, or one vector for a vector.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Gradient))]
    public SwitchParameter Gradient { get; set; }

    /// <summary>Second differences: the planes xx, yy and √2·xy for each plane, or one vector for a vector.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Hessian))]
    public SwitchParameter Hessian { get; set; }

    /// <summary>
    /// Takes the planes as the slices of one volume. A gradient then has 3 planes and a Hessian 6, each with the rows
    /// of all slices, so that a function with -Per Pixel works per voxel.
    /// </summary>
    [Parameter(ParameterSetName = nameof(Gradient))]
    [Parameter(ParameterSetName = nameof(Hessian))]
    [Parameter(ParameterSetName = nameof(Convolution))]
    public SwitchParameter Volume { get; set; }

    /// <summary>The depth, height and width of a voxel, which divide the differences. It implies -Volume.</summary>
    [Parameter(ParameterSetName = nameof(Gradient))]
    [Parameter(ParameterSetName = nameof(Hessian))]
    [ValidateCount(3, 3)]
    public double[]? VoxelSize { get; set; }

    /// <summary>The symmetrised gradient of a field shaped like a gradient: three planes for each two.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(SymmetrizedGradient))]
    public SwitchParameter SymmetrizedGradient { get; set; }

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

    /// <summary>Keeps every n-th row and column; two numbers give the step for rows and for columns.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Subsample))]
    [ValidateCount(1, 2)]
    public int[] Subsample { get; set; } = [];

    /// <summary>Keeps a rectangle: its top row and left column, counted from 0, and its height and width.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Crop))]
    [ValidateCount(4, 4)]
    public int[] Crop { get; set; } = [];

    /// <summary>The orthonormal discrete cosine transform.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Dct))]
    public SwitchParameter Dct { get; set; }

    /// <summary>The orthonormal wavelet transform with this filter: Haar, or db1 to db10.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Wavelet))]
    [ValidateSet("Haar", "db1", "db2", "db3", "db4", "db5", "db6", "db7", "db8", "db9", "db10")]
    public string Wavelet { get; set; } = null!;

    /// <summary>The number of wavelet levels; 4 by default.</summary>
    [Parameter(ParameterSetName = nameof(Wavelet))]
    public int Levels { get; set; } = 4;

    /// <summary>Does not subsample the wavelet bands, so there are three for each level and one more.</summary>
    [Parameter(ParameterSetName = nameof(Wavelet))]
    public SwitchParameter Undecimated { get; set; }

    /// <summary>
    /// The unitary Fourier transform of a complex image, set to zero where this mask is zero. The input may also be one
    /// real plane, or several complex images.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Fourier))]
    [ArrayArgument]
    public NdArray Fourier { get; set; } = null!;

    /// <summary>The complex sensitivity of each coil, which multiplies the image first.</summary>
    [Parameter(ParameterSetName = nameof(Fourier))]
    [ArrayArgument]
    public NdArray? Coils { get; set; }

    /// <summary>Puts the origins of the image and of the frequencies at the top left, and not in the middle.</summary>
    [Parameter(ParameterSetName = nameof(Fourier))]
    public SwitchParameter Uncentered { get; set; }

    /// <summary>
    /// The parallel-beam Radon transform, with a row for each of -Views or -Angles and a column for each detector bin.
    /// Its method FilteredBackProjection reconstructs directly.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Radon))]
    public SwitchParameter Radon { get; set; }

    /// <summary>So many angles, evenly spread from 0 to just under 180 degrees.</summary>
    [Parameter(ParameterSetName = nameof(Radon))]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? Views { get; set; }

    /// <summary>The angles in degrees. At 0 the rays run down the columns, and they turn anticlockwise.</summary>
    [Parameter(ParameterSetName = nameof(Radon))]
    [ArrayArgument]
    public NdArray? Angles { get; set; }

    /// <summary>The number of detector bins; by default enough to see the whole image.</summary>
    [Parameter(ParameterSetName = nameof(Radon))]
    public int? Detectors { get; set; }

    /// <summary>The width of a detector bin, in pixels.</summary>
    [Parameter(ParameterSetName = nameof(Radon))]
    public double DetectorSpacing { get; set; } = 1;

    /// <summary>The bin, counted from 0, on which the middle of the image falls; by default the middle one.</summary>
    [Parameter(ParameterSetName = nameof(Radon))]
    public double? RotationAxis { get; set; }

    /// <summary>Multiplies by this dense matrix, given as an array or as a list of rows.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Matrix))]
    [ArrayArgument]
    public NdArray Matrix { get; set; } = null!;

    /// <summary>
    /// Multiplies by the sparse matrix with these entries: rows of (row, column, value), counted from 0.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Sparse))]
    [ArrayArgument]
    public NdArray Sparse { get; set; } = null!;

    /// <summary>The product of these operators: the last is applied first.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Compose))]
    public LinearOperator[] Compose { get; set; } = [];

    /// <summary>
    /// Applies all these operators. Images of one size become planes; other outputs are joined in a vector.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Stack))]
    public LinearOperator[] Stack { get; set; } = [];

    /// <summary>The adjoint of this operator.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Transpose))]
    public LinearOperator Transpose { get; set; } = null!;

    /// <summary>Your own operator: a script block that takes the array x and returns Lx.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Apply))]
    public ScriptBlock Apply { get; set; } = null!;

    /// <summary>A script block that takes the array y and returns L*y.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Apply))]
    public ScriptBlock Adjoint { get; set; } = null!;

    /// <summary>The norm of your operator, or a bound on it; by default it is estimated.</summary>
    [Parameter(ParameterSetName = nameof(Apply))]
    public double? Norm { get; set; }

    /// <summary>The shape of the output; by default that of the input.</summary>
    [Parameter(ParameterSetName = nameof(Apply))]
    [Parameter(ParameterSetName = nameof(Sparse))]
    [ShapeArgument]
    public int[]? OutputShape { get; set; }

    /// <summary>A factor that multiplies the operator.</summary>
    [Parameter]
    public double Scale { get; set; } = 1;
}
