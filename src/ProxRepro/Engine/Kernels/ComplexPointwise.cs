using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>
/// A formula of two complex numbers x and y, held as (real, imaginary) in neighbouring lanes. It is given x, x with its
/// parts swapped, y, and the real and the imaginary part of y in both lanes; <c>sign</c> is (−1, 1).
/// </summary>
internal interface IComplexFormula
{
    T At<T>(T x, T swapped, T y, T real, T imaginary, T sign)
        where T : struct, ILanes<T>;
}

/// <summary>x·y, or x·conj(y) for a direction of −1.</summary>
internal readonly record struct ComplexProduct(double Direction) : IComplexFormula
{
    [MethodImpl(Loop.Inline)]
    public T At<T>(T x, T swapped, T y, T real, T imaginary, T sign)
        where T : struct, ILanes<T> => T.MultiplyAdd(swapped, imaginary * (sign * Direction), x * real);
}

/// <summary>A complex formula at every frequency of two spectra, for the scalar a: formula(a·x, y).</summary>
internal sealed unsafe record ComplexPointwise<TFormula>(TFormula Formula) : FusibleKernel
    where TFormula : struct, IComplexFormula
{
    public override bool IgnoresPlanes => true;

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> block)
    {
        // Rows of a spectrum are whole vectors of 256 bits.
        int done = Loop.IsWide ? Apply<WideLanes<TReal>, TReal>(block) : Apply<PortableLanes<TReal>, TReal>(block);
        for (int plane = 0; done < block.Length && plane < block.Planes; plane++)
        {
            TReal* x = block.Input(0, plane), y = block.Input(1, plane), output = block.Output(plane);
            for (int i = done; i < block.Length; i += 2)
            {
                Lane<TReal> a = new(x[i] * block.Scalar(0)), b = new(x[i + 1] * block.Scalar(0));
                Lane<TReal> c = new(y[i]), d = new(y[i + 1]);
                output[i] = Formula.At<Lane<TReal>>(a, b, c, c, d, -1).Value;
                output[i + 1] = Formula.At<Lane<TReal>>(b, a, d, c, d, 1).Value;
            }
        }

        return 0;
    }

    public override void Trace(IPosition at)
    {
        var sign = Symbol.Signs;
        for (int plane = 0; plane < at.Layout.Planes; plane++)
        {
            Symbol x = at.Input(0, plane) * at.Scalar(0), y = at.Input(1, plane);
            at.Output(plane, Formula.At(x, x.Take(Opcode.Swap), y, y.Take(Opcode.Even), y.Take(Opcode.Odd), sign));
        }
    }

    /// <summary>The formula on one vector of each spectrum; <paramref name="sign"/> is T.Signs.</summary>
    [MethodImpl(Loop.Inline)]
    public static T At<T, TReal>(TFormula formula, T x, T y, T sign)
        where T : struct, ILanes<T>, IComplexVector<T, TReal>
        where TReal : unmanaged
    {
        var other = T.Swap(y);
        return formula.At(x, T.Swap(x), y, T.IfLess(sign, 0, y, other), T.IfLess(sign, 0, other, y), sign);
    }

    /// <summary>Works in whole vectors, and returns where it stopped.</summary>
    [MethodImpl(Loop.Hot)]
    private int Apply<T, TReal>(in Block<TReal> block)
        where T : struct, ILanes<T>, IComplexVector<T, TReal>
        where TReal : unmanaged
    {
        var (formula, scale, sign, end) = (Formula, T.Broadcast(block.Scalar(0)), T.Signs, block.Length & -T.Count);
        for (int plane = 0; plane < block.Planes; plane++)
        {
            TReal* xs = block.Input(0, plane), ys = block.Input(1, plane), output = block.Output(plane);
            for (nint i = 0; i < end; i += T.Count)
            {
                At<T, TReal>(formula, T.Load(xs + i) * scale, T.Load(ys + i), sign).Store(output + i);
            }
        }

        return end;
    }
}
