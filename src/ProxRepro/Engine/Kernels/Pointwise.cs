using System.Numerics;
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
    public override bool IgnoresPlanes => true;

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> block)
    {
        var (a, b, s) = (block.Scalar(0), block.Scalar(1), block.Scalar(2));
        for (int p = 0; p < block.Planes; p++)
        {
            var body = new Application<TReal>(Formula, block.Input(0, p), block.Input(1, p), a, b, s, block.Output(p));
            Loops<TReal>.For(block.Length, body);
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
    private readonly struct Application<TReal>(
        TFormula formula, TReal* x, TReal* y, TReal a, TReal b, TReal s, TReal* output) : ILoopBody<TReal>
        where TReal : unmanaged, INumber<TReal>
    {
        private readonly TFormula formula = formula;

        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T, TReal> => formula
                .At(T.Load(x + i) * T.Broadcast(a), T.Load(y + i) * T.Broadcast(b), T.Broadcast(s)).Store(output + i);
    }
}
