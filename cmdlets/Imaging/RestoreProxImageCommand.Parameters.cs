using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

public sealed partial class RestoreProxImageCommand
{
    /// <summary>
    /// A file, whose extension chooses the format, or a folder, which is created. By default, NAME.restored.EXT is
    /// written beside each input.
    /// </summary>
    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? Destination { get; set; }

    /// <summary>
    /// The image of a point, as a file or an array; with -Fuse, one for each view. It is cleaned of background and
    /// noise, and normalised. Its centre is the middle pixel, and along a side of even length the later of the middle
    /// two. With several planes it is that of a z-stack: one for all channels, or one for each.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[] Psf { get; set; } = [];

    /// <summary>
    /// The pixels of -Psf along the side of one pixel of the image, such as 4 for a telescope's oversampled model. By
    /// default it is the OVERSAMP of a FITS header, or 1.
    /// </summary>
    [Parameter]
    public double? PsfOversampling { get; set; }

    /// <summary>
    /// Takes the PSF from the stars or beads in each image. If there are none, it warns and only denoises.
    /// </summary>
    [Parameter]
    public SwitchParameter EstimateBlur { get; set; }

    /// <summary>
    /// A .tif, .fits or .npy file to write with the PSF as it is used; in a batch, that of the first file that is
    /// restored.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SavePsf { get; set; }

    /// <summary>A Gaussian blur of this standard deviation, in pixels.</summary>
    [Parameter]
    public double? GaussianBlur { get; set; }

    /// <summary>A uniform blur over a square of this side, or over these rows and columns.</summary>
    [Parameter]
    [ValidateCount(1, 2)]
    public int[]? BoxBlur { get; set; }

    /// <summary>An out-of-focus blur of this radius, in pixels.</summary>
    [Parameter]
    public double? DiscBlur { get; set; }

    /// <summary>A straight motion blur of this length, in pixels.</summary>
    [Parameter]
    public double? MotionBlur { get; set; }

    /// <summary>The direction of -MotionBlur, in degrees counter-clockwise from the horizontal.</summary>
    [Parameter]
    public double? Angle { get; set; }

    /// <summary>
    /// A file or array of the image's size that is white where pixels are missing and black where they are known; with
    /// -Fuse, one for all views or one for each.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[] Mask { get; set; } = [];

    /// <summary>Takes the mask's black pixels as the missing ones.</summary>
    [Parameter]
    public SwitchParameter InvertMask { get; set; }

    /// <summary>Takes the inputs as aligned views of one scene, and writes one image.</summary>
    [Parameter]
    public SwitchParameter Fuse { get; set; }

    /// <summary>
    /// Gaussian for a constant deviation, Poisson for photon counts at any gain, or Auto to find out.
    /// </summary>
    [Parameter]
    public NoiseModel NoiseModel { get; set; } = NoiseModel.Auto;

    /// <summary>
    /// The value at which photon noise would vanish, such as a camera's pedestal, in place of the estimate.
    /// </summary>
    [Parameter]
    public double? Offset { get; set; }

    /// <summary>The value from which pixels are saturated, in place of the one found.</summary>
    [Parameter]
    public double? Saturation { get; set; }

    /// <summary>Linear or Srgb: how the values stand for light. Auto tests a blurred 8-bit picture for both.</summary>
    [Parameter]
    public LightEncoding Encoding { get; set; }

    /// <summary>
    /// Color for a photograph, Separate for stains or bands, or Auto to tell by the file and the data. Color also keeps
    /// a grey image from being taken for a Bayer mosaic.
    /// </summary>
    [Parameter]
    public ChannelTreatment Channels { get; set; }

    /// <summary>Moves the centroid of the PSF to its middle, so that the result is not shifted.</summary>
    [Parameter]
    public SwitchParameter CenterPsf { get; set; }

    /// <summary>
    /// The automatic steps to leave out: any of PsfCleaning, BorderFill, Outliers, Saturation, NoiseCorrelation,
    /// BlurError, Sky and BlurCheck, or All. NoiseCorrelation covers banding too, and Sky the prior of points.
    /// </summary>
    [Parameter]
    public AutomaticSteps Skip { get; set; }

    /// <summary>
    /// An earlier result, whose noise, prior, weights, colour treatment and encoding are used again. Bad pixels, the
    /// sky and the fit of the PSF are still found in each image.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    public RestoredImage? Like { get; set; }

    /// <summary>
    /// An HTML file to write, with the findings, before, after, the residual and the PSF of each image.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Report { get; set; }

    /// <summary>
    /// Nonlocal (patches that look alike), Points (stars or beads on smooth light), SecondOrderTV (edges and smooth
    /// shading), TV, HuberTV or Wavelet. Auto, the default, is Nonlocal, but Points for blurred stars or beads, and
    /// SecondOrderTV for a volume and with -Weight or -Curvature.
    /// </summary>
    [Parameter]
    public ImagePrior Prior { get; set; } = ImagePrior.Auto;

    /// <summary>Leaves out the nonlocal prior, which is faster, and up to about a decibel worse.</summary>
    [Parameter]
    public SwitchParameter Quick { get; set; }

    /// <summary>The deviation of the noise in the image's units, in place of the estimate.</summary>
    [Parameter]
    public double? Noise { get; set; }

    /// <summary>The weight of the prior, in place of the one picked. More gives a smoother result.</summary>
    [Parameter]
    public double? Weight { get; set; }

    /// <summary>The second derivatives' share of SecondOrderTV, from 0 to 1, in place of the one picked.</summary>
    [Parameter]
    public double? Curvature { get; set; }

    /// <summary>
    /// The solver's tolerance. By default it is 0.1 for the solve that the nonlocal prior starts from, 0.05 under
    /// Points, 0.03 under the other priors, and 0.08 for a volume.
    /// </summary>
    [Parameter]
    public double? Tolerance { get; set; }

    /// <summary>The most iterations for each channel and tile; 300 by default.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? MaxIterations { get; set; }

    /// <summary>The most threads. The result does not depend on it.</summary>
    [Parameter]
    [ValidateRange(ValidateRangeKind.Positive)]
    public int? Threads { get; set; }

    /// <summary>Another depth than the input's, without rescaling: 8 or 16-bit integers, or floats.</summary>
    [Parameter]
    [ValidateSet("8", "16", "32", "64")]
    public int? BitDepth { get; set; }

    /// <summary>Replaces an existing file, unless it is an input.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }
}
