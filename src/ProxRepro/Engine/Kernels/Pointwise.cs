using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>
/// A formula of two array elements and one number; it need not use them all. Implement it as a readonly record
/// struct, with <c>[MethodImpl(Loop.Inline)]</c> on the method.
/// </summary>
internal interface IFormula
{
    T At<T>(T x, T y, T s)
        where T : struct, ILanes<T>;
}

/// <summary>formula(a·x, b·y, s) at every element, for the scalars (a, b, s).</summary>
internal sealed unsafe record Pointwise<TFormula>(TFormula Formula) : FusibleKernel
    where TFormula : struct, IFormula
{
    [MethodImpl(Loop.Hot)]
    public override double Run(in Block block)
    {
        double[] c = block.Scalars;
        for (int p = 0; p < block.Planes; p++)
        {
            var body = new Body(Formula, block.Input(0, p), block.Input(1, p), c[0], c[1], c[2], block.Output(p));
            Loop.For(block.Length, body);
        }

        return 0;
    }

    public override void Trace(IPosition at)
    {
        for (int p = 0; p < at.Layout.Planes; p++)
        {
            at.Output(p, Formula.At(at.Input(0, p) * at.Scalar(0), at.Input(1, p) * at.Scalar(1), at.Scalar(2)));
        }
    }

    [method: MethodImpl(Loop.Inline)]
    private readonly struct Body(TFormula formula, double* x, double* y, double a, double b, double s, double* output)
        : ILoopBody
    {
        private readonly TFormula formula = formula;

        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T> =>
                formula.At<T>(T.Load(x + i) * a, T.Load(y + i) * b, s).Store(output + i);
    }
}
