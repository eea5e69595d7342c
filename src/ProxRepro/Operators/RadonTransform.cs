using System.Numerics;
using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Transforms;

namespace ProxRepro;

/// <summary>
/// The parallel-beam Radon transform of each plane: a sinogram with a row for each angle θ and a column for each
/// detector bin. With x to the right and y up from the middle of the image, in pixels, a bin holds the mean of the
/// integrals along the lines x cos θ + y sin θ = t that meet it. The adjoint is exact.
/// </summary>
public sealed class RadonTransform : LinearOperator
{
    private readonly double[] angles;
    private readonly RadonView[] views;
    private readonly Lazy<NdArray> symbol;

    /// <summary>Creates the transform.</summary>
    /// <param name="shape">An image, or a stack of slices.</param>
    /// <param name="angles">The angles in degrees. At 0 the rays run down the columns.</param>
    /// <param name="detectors">The number of bins; null for enough to see the whole image.</param>
    /// <param name="spacing">The width of a bin, in pixels.</param>
    /// <param name="axis">The bin, counted from 0, that the middle of the image falls on; null for the middle.</param>
    public RadonTransform(Shape shape, double[] angles, int? detectors = null, double spacing = 1, double? axis = null)
        : base(shape, SinogramShape(shape, angles, detectors, spacing))
    {
        int bins = OutputShape.Columns;
        double middle = Require.Finite(axis ?? ((bins - 1) / 2.0), "The position of the axis");
        this.angles = [.. angles.Select(angle => Require.Finite(angle, "An angle"))];
        views = [.. angles.Select(angle => new RadonView(shape, angle, bins, spacing, middle))];
        symbol = new(FitSymbol, LazyThreadSafetyMode.PublicationOnly);
    }

    /// <summary>The same views, of one slice.</summary>
    private RadonTransform(RadonTransform stack)
        : base(new Layout(stack.InputShape).Plane.Shape, new Layout(stack.OutputShape).Plane.Shape) =>
            (angles, views, symbol) = (stack.angles, stack.views, stack.symbol);

    /// <summary>
    /// The direct reconstruction from a sinogram. The angles may be uneven, and may repeat or go round the full circle.
    /// Pixels that some views do not see come out wrong.
    /// </summary>
    public NdArray FilteredBackProjection(NdArray sinogram, RampFilter filter = RampFilter.RamLak)
    {
        Require.SameShape(Require.FiniteCopy(sinogram, "The sinogram").Shape, OutputShape, "The sinogram");
        int bins = OutputShape.Columns, period = (int)BitOperations.RoundUpToPowerOf2(2 * (uint)bins);
        var (padded, filtered) = (new NdArray(new Shape(angles.Length, 1, period)), new NdArray(OutputShape));
        var (gain, arcs) = (Ramp(period, filter), Arcs());
        for (int plane = 0; plane < OutputShape.Planes; plane++)
        {
            for (int view = 0; view < angles.Length; view++)
            {
                sinogram.Row(plane, view).CopyTo(padded.Plane(view));
            }

            var lines = Graph.Evaluate(padded, y => Filter(y, gain));
            for (int view = 0; view < angles.Length; view++)
            {
                TensorPrimitives.Multiply(lines.Plane(view)[..bins], arcs[view], filtered.Row(plane, view));
            }
        }

        return Adjoint(filtered);
    }

    /// <inheritdoc/>
    public override string ToString() => $"Radon({angles.Length} views)";

    internal override Signal Apply(Signal x) => x.Linear(Projector(x.Graph, adjoint: false).Run, OutputShape);

    internal override Signal Adjoint(Signal y) => y.Linear(Projector(y.Graph, adjoint: true).Run, InputShape);

    internal override Signal GramSymbol(Graph graph) =>
        graph.Constant(symbol.Value, new Layout(InputShape, true).Plane);

    private protected override double ComputeNormSquared() => Lanczos.NormSquaredFromAbove(new RadonTransform(this));

    private static Shape SinogramShape(Shape image, double[] angles, int? detectors, double spacing)
    {
        Require.Positive(angles.Length, "The number of angles");
        double across = double.Hypot(image.Rows, image.Columns) / Require.Positive(spacing, "The detector spacing");

        // With the parity of the columns, bins and columns line up at 0°.
        int bins = detectors ?? (image.Columns + (2 * (int)Math.Ceiling((across - image.Columns) / 2)));
        Require.Positive(bins, "The number of detectors");
        return image.WithImageSize(angles.Length, bins);
    }

    private static Signal Filter(Signal x, NdArray gain) =>
        x.Spectrum().Times(x.Graph.Constant(gain, new Layout(x.Shape, true).Plane)).Image();

    /// <summary>From the samples of the band-limited ramp's kernel: sampling |ν| itself would lose the mean.</summary>
    private static NdArray Ramp(int period, RampFilter filter)
    {
        var shape = new Shape(1, period);
        var spectrum = Fourier.HalfSpectrum(NdArray.FromFunction(shape, (_, _, k) =>
            k == 0 ? 0.25 : -(k % 2) / Math.Pow(Math.PI * Math.Min(k, period - k), 2)));
        return Fourier.Multiplier(shape, (_, k) =>
        {
            var (sin, cos) = double.SinCosPi((double)k / period);
            return Fourier.Row(spectrum, new Layout(shape, true), 0)[k].Real * filter switch
            {
                RampFilter.SheppLogan when k > 0 => sin * period / (Math.PI * k),
                RampFilter.Cosine => cos,
                RampFilter.Hann => cos * cos,
                _ => 1,
            };
        });
    }

    /// <summary>
    /// The arc in radians that each view stands for: half the way to the next direction on either side, shared with the
    /// views of the same direction. A gap of over four times the mean is a missing wedge, and counts as no more.
    /// </summary>
    private double[] Arcs()
    {
        double[] directions = [.. angles.Select(angle => Math.Round((angle % 180) + 180, 4) % 180)
            .Select(direction => Math.Round(direction, 4))];
        double[] distinct = [.. directions.Distinct().Order()];
        double Gap(int k) => Math.Min(
            4 * 180.0 / distinct.Length,
            k == 0 || k == distinct.Length ? distinct[0] + 180 - distinct[^1] : distinct[k] - distinct[k - 1]);
        return [.. directions.Select(direction => Array.BinarySearch(distinct, direction)).Select(k =>
            double.DegreesToRadians(Gap(k) + Gap(k + 1)) / (2 * directions.AsSpan().Count(distinct[k])))];
    }

    /// <summary>
    /// R*R is nearly a convolution. So the multiplier S is the spectrum of its response to a point, tapered because
    /// the image is not periodic, and raised where no view sees. It is then scaled by ‖RS^(−1/2)‖² to be a bound.
    /// </summary>
    private NdArray FitSymbol()
    {
        var slice = new RadonTransform(this);
        var shape = slice.InputShape;
        var (row, column) = (shape.Rows / 2, shape.Columns / 2);
        var point = new NdArray(shape) { [row, column] = 1 };
        double reach = Math.Max(shape.Rows, shape.Columns);
        var taper = NdArray.FromFunction(shape, (_, i, j) => Math.Exp(-double.Hypot(i - row, j - column) / reach));
        var response = slice.Adjoint(slice.Apply(point)) * taper;
        var spectrum = Fourier.HalfSpectrum(response);
        double floor = response.Max() > 0 ? 0.3 * response.Max() : 1;
        double Gain(int i, int j) => Fourier.Row(spectrum, new Layout(shape, true), i)[j].Magnitude + floor;

        var root = Fourier.Multiplier(shape, (i, j) => 1 / Math.Sqrt(Gain(i, j)));
        double scale = Lanczos.NormSquaredFromAbove(
            slice * new Convolution(Graph.Evaluate(point, x => Filter(x, root)), shape), mostSteps: 100);
        return Fourier.Multiplier(shape, (i, j) => scale * Gain(i, j));
    }

    private RadonProjector Projector(Graph graph, bool adjoint) => graph.Shared(
        (this, adjoint), () => new RadonProjector(views, InputShape, OutputShape.Columns, adjoint, graph.Team));
}
