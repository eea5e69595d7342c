using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Transforms;
using ProxRepro.Native;

namespace ProxRepro;

/// <summary>The two-dimensional discrete Fourier transform, taken of each plane.</summary>
public static class Fourier
{
    /// <summary>The library that computes transforms: FFTW's version, or the managed fallback.</summary>
    public static string Backend => Planner.UsesFftw ? FftwLibrary.Version : "managed";

    /// <summary>The angle of every Fourier coefficient, in an array of the image's shape.</summary>
    public static NdArray Phase(NdArray image)
    {
        var (layout, half) = (new Layout(image.Shape, IsSpectrum: true), HalfSpectrum(image));
        var (rows, columns) = (image.Shape.Rows, image.Shape.Columns);
        var phase = new NdArray(image.Shape);
        for (int i = 0; i < phase.Length; i++)
        {
            var (plane, row, column) = (i / (rows * columns), i / columns % rows, i % columns);
            phase[i] = column < layout.Frequencies
                ? Row(half, layout, (plane * rows) + row)[column].Phase
                : -Row(half, layout, (plane * rows) + ((rows - row) % rows))[columns - column].Phase;
        }

        return phase;
    }

    /// <summary>The image's spectrum, stored as <see cref="Layout"/> describes.</summary>
    internal static NdArray HalfSpectrum(NdArray image) => Graph.Evaluate(image, x => x.Spectrum());

    /// <summary>A half spectrum from its value at (plane, row, column).</summary>
    [MethodImpl(Loop.Hot)]
    internal static NdArray Tabulate(Shape shape, Func<int, int, int, Complex> coefficient)
    {
        var layout = new Layout(shape, IsSpectrum: true);
        var half = new NdArray(new Shape(layout.Length));
        for (int line = 0; line < shape.Planes * shape.Rows; line++)
        {
            var values = Row(half, layout, line);
            for (int column = 0; column < values.Length; column++)
            {
                values[column] = coefficient(line / shape.Rows, line % shape.Rows, column);
            }
        }

        return half;
    }

    /// <summary>
    /// A real multiplier for <see cref="Signal.Times"/>: its value stands in both parts of a frequency.
    /// </summary>
    internal static NdArray Multiplier(Shape shape, Func<int, int, double> gain) =>
        Multiplier(MultiplierLayout(shape, isVolume: false), (_, row, column) => gain(row, column));

    internal static NdArray Multiplier(Layout layout, Func<int, int, int, double> gain) =>
        Tabulate(layout.Shape, (plane, row, column) => gain(plane, row, column) * new Complex(1, 1));

    /// <summary>That of one plane, which serves for all, or that of a volume.</summary>
    internal static Layout MultiplierLayout(Shape shape, bool isVolume) =>
        isVolume ? new(shape, IsSpectrum: true, IsVolume: true) : new Layout(shape, IsSpectrum: true).Plane;

    internal static Span<Complex> Row(NdArray half, Layout layout, int line) =>
        MemoryMarshal.Cast<double, Complex>(half.AsSpan().Slice(line * layout.Pitch, 2 * layout.Frequencies));
}
