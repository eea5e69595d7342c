using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// x ↦ M·F(S_c·x) for each coil c, as in MRI: F is the unitary two-dimensional Fourier transform, and M is zero at the
/// frequencies that were not measured. Complex arrays are held as <see cref="NdArray.Complex"/> makes them.
/// </summary>
public sealed class FourierSampling : LinearOperator
{
    private readonly NdArray mask;

    /// <summary>S_c and i·S_c: what the coils make of a real and of an imaginary image.</summary>
    private readonly NdArray? coils, turnedCoils;
    private readonly Axis down, across;

    /// <summary>Creates the operator. Its output is complex, with the coils of each image next to each other.</summary>
    /// <param name="mask">One plane, which is not zero at the frequencies that are kept.</param>
    /// <param name="coils">The complex sensitivity of each coil; null for one coil that sees all.</param>
    /// <param name="shape">One real plane, or any number of complex ones; null for one complex image.</param>
    /// <param name="centered">
    /// Whether the origins of the image and of the frequencies are at (⌊rows/2⌋, ⌊columns/2⌋), and not at (0, 0).
    /// </param>
    public FourierSampling(NdArray mask, NdArray? coils = null, Shape? shape = null, bool centered = true)
        : this(mask, coils, shape ?? new Shape(2, mask.Shape.Rows, mask.Shape.Columns), centered)
    {
    }

    private FourierSampling(NdArray mask, NdArray? coils, Shape shape, bool centered)
        : base(shape, new Shape((shape.Planes + 1) / 2 * (coils?.Shape.Planes ?? 2), shape.Rows, shape.Columns))
    {
        var plane = new Layout(shape).Plane.Shape;
        if (new Layout(mask.Shape).Plane.Shape != plane || mask.Shape.Planes > 1)
        {
            throw new ArgumentException($"The mask has shape {mask.Shape}. Give one plane of {plane}.");
        }

        if (!IsReal)
        {
            NdArray.RequireComplex(shape, "The input");
        }

        if (coils is not null)
        {
            NdArray.RequireComplex(coils.Shape, "The array of coil maps");
            Require.SameShape(new Layout(coils.Shape).Plane.Shape, plane, "A coil map");
        }

        this.mask = Require.FiniteCopy(mask, "The mask").Map(value => value == 0 ? 0 : 1);

        // A real image becomes complex by way of a coil of ones.
        this.coils = coils is not null ? Require.FiniteCopy(coils, "The array of coil maps")
            : IsReal ? NdArray.Complex(NdArray.Filled(plane, 1)) : null;
        turnedCoils = this.coils is { } maps ? NdArray.Complex(-maps.Imaginary(), maps.Real()) : null;
        (down, across) = (new(shape.Rows, centered), new(shape.Columns, centered));
        HasCoils = coils is not null;
        HasDiagonalGram = this.mask.Min() == 1;
        HasCirculantGram = !HasCoils && (IsReal || Enumerable.Range(0, plane.Length).All(k =>
            Kept(k / plane.Columns, k % plane.Columns) == Kept(-(k / plane.Columns), -(k % plane.Columns))));
    }

    internal override double? TightBound => HasDiagonalGram && coils is null ? 1 : null;

    internal override bool HasCirculantGram { get; }

    internal override bool HasDiagonalGram { get; }

    internal override bool HasProjectionGram => coils is null;

    private bool HasCoils { get; }

    private bool IsReal => InputShape.Planes == 1;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant(
        $"FourierSampling({100 * mask.Mean():G3}%{(HasCoils ? $", {coils!.Shape.Planes / 2} coils" : "")})");

    internal override Signal Apply(Signal x) => (coils is null ? x : x.Linear(Spread, OutputShape))
        .Spectrum().Linear(Forward, OutputShape).Times(x.Graph.Constant(mask));

    internal override Signal Adjoint(Signal y)
    {
        var images = y.Times(y.Graph.Constant(mask)).Spectrum().Linear(Backward, OutputShape);
        return coils is null ? images : images.Linear(Gather, InputShape);
    }

    /// <summary>A real multiplier treats k and −k alike. A real image has half its energy at each.</summary>
    internal override Signal GramSymbol(Graph graph) => HasCoils ? base.GramSymbol(graph) : graph.Constant(
        graph.Shared(this, () => Fourier.Multiplier(InputShape, (i, j) =>
            IsReal ? (Kept(i, j) + Kept(-i, -j)) / 2 : Math.Max(Kept(i, j), Kept(-i, -j)))),
        new Layout(InputShape, true).Plane);

    /// <summary>Σ_c |S_c|².</summary>
    internal override Signal GramDiagonal(Graph graph) => coils is null
        ? graph.Ones(new Layout(InputShape))
        : graph.Ones(new Layout(InputShape)).Linear(Spread, OutputShape).Linear(Gather, InputShape);

    private protected override double ComputeNormSquared()
    {
        using var graph = new Graph();
        double bound = graph.Evaluate(HasCoils ? GramDiagonal(graph) : GramSymbol(graph)).Max();
        return HasCoils && !HasDiagonalGram && InputShape.Length <= LargestProbedInput
            ? Math.Min(bound, Lanczos.NormSquaredFromAbove(this))
            : bound;
    }

    /// <summary>The mask at a frequency of either sign.</summary>
    private double Kept(int row, int column) => mask[down.Place(row), across.Place(column)];

    private void Forward(ReadOnlySpan<double> half, double _, Span<double> y) => Unfold(half, 1, y);

    /// <summary>The inverse transform is the forward one, read at the opposite frequencies.</summary>
    private void Backward(ReadOnlySpan<double> half, double _, Span<double> x) => Unfold(half, -1, x);

    /// <summary>F(a + ib) = Fa + iFb, from the half spectra of the real planes a and b.</summary>
    private void Unfold(ReadOnlySpan<double> half, int sign, Span<double> whole)
    {
        var layout = new Layout(OutputShape, IsSpectrum: true);
        var (rows, columns, pixels) = (OutputShape.Rows, OutputShape.Columns, OutputShape.PlaneLength);
        int[] places = across.Places(sign), opposites = across.Places(-sign);
        for (int line = 0; line < OutputShape.Planes / 2 * rows; line++)
        {
            var (image, i) = Math.DivRem(line, rows);
            var a = MemoryMarshal.Cast<double, Complex>(half[(((2 * image * rows) + i) * layout.Pitch)..]);
            var b = a[(layout.PlaneLength / 2)..];
            var here = whole[((2 * image * pixels) + (down.Place(sign * i) * columns))..];
            var opposite = whole[((2 * image * pixels) + (down.Place(-sign * i) * columns))..];
            for (int j = 0; j < layout.Frequencies; j++)
            {
                var turn = down.Turns[i] * across.Turns[j];
                var (p, q, at, mirrored) = (turn * a[j], turn * b[j], places[j], opposites[j]);
                (here[at], here[pixels + at]) = (p.Real - q.Imaginary, p.Imaginary + q.Real);
                (opposite[mirrored], opposite[pixels + mirrored]) = (p.Real + q.Imaginary, q.Real - p.Imaginary);
            }
        }
    }

    private void Spread(ReadOnlySpan<double> x, double _, Span<double> y) => Weigh(x, y, adjoint: false);

    private void Gather(ReadOnlySpan<double> y, double _, Span<double> x) => Weigh(y, x, adjoint: true);

    /// <summary>S_c·x for each coil, or its adjoint, as the real products of which it is made.</summary>
    private void Weigh(ReadOnlySpan<double> input, Span<double> output, bool adjoint)
    {
        int pixels = InputShape.PlaneLength, each = coils!.Shape.Planes;
        output.Clear();
        for (int plane = 0; plane < InputShape.Planes; plane++)
        {
            for (int part = 0; part < each; part++)
            {
                int seen = (plane / 2 * each) + part;
                var source = input.Slice((adjoint ? seen : plane) * pixels, pixels);
                var target = output.Slice((adjoint ? plane : seen) * pixels, pixels);
                var map = plane % 2 == 0 ? coils.Plane(part) : turnedCoils!.Plane(part);
                TensorPrimitives.MultiplyAddEstimate(source, map, target, target);
            }
        }
    }

    /// <summary>Where an axis has its frequencies, and the factors that centre F and make it unitary.</summary>
    private sealed class Axis
    {
        private readonly int[] rising, falling;
        private readonly int length, origin;

        public Axis(int length, bool centered)
        {
            (this.length, origin) = (length, centered ? length / 2 : 0);
            int[] all = [.. Enumerable.Range(0, length)];
            (rising, falling) = (Array.ConvertAll(all, Place), Array.ConvertAll(all, k => Place(-k)));
            Turns = Array.ConvertAll(all, k =>
            {
                var (sin, cos) = double.SinCosPi(2.0 * ((long)k * origin % length) / length);
                return new Complex(cos, sin) / Math.Sqrt(length);
            });
        }

        public Complex[] Turns { get; }

        public int Place(int frequency) => (origin + frequency + length) % length;

        public int[] Places(int sign) => sign > 0 ? rising : falling;
    }
}
