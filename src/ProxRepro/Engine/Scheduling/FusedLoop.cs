using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>
/// The kernels of a pass as one compiled loop. It stores no temporaries, and reads all its arrays side by side, so that
/// arithmetic overlaps with the wait for memory.
/// </summary>
internal sealed unsafe class FusedLoop
{
    private const int MostPlanes = 8;

    private readonly List<object> arrays = [], numbers = [];
    private readonly double[] values;
    private readonly int pitch;
    private readonly CompiledLoop loop;

    private FusedLoop(Tracer tracer, int firstKernel, (int, int) range)
    {
        (FirstKernel, Range, pitch) = (firstKernel, range, tracer.Layout.Pitch);
        var (lines, lineOf) = (new List<Line>(), new Dictionary<Expression, int>());
        int Number(Expression e)
        {
            if (!lineOf.TryGetValue(e, out int line))
            {
                int[] operands = e.Source is null
                    ? Array.ConvertAll(e.Arguments, Number)
                    : [Append(e.Opcode == Opcode.Number ? numbers : arrays, e.Source)];
                lineOf[e] = line = Append(lines, new Line(e.Opcode, operands));
            }

            return line;
        }

        var products =
            tracer.Products.Select(p => (p.Kernel, Number(p.A), p.B is null ? -1 : Number(p.B))).ToArray();
        var stores = tracer.Stores.Select(store => (Append(arrays, store.Target), Number(store.Value))).ToArray();
        loop = LoopCompiler.Get(new Listing([.. lines], stores, products));
        values = new double[numbers.Count];
    }

    /// <summary>The kernels before this one cannot be fused, and run on each block first.</summary>
    public int FirstKernel { get; }

    /// <summary>The positions that the loop can do: whole vectors, and no stencil's first or last row.</summary>
    public (int From, int To) Range { get; }

    public static FusedLoop? TryCreate(Instruction[] kernels, Arguments[] arguments)
    {
        int first = Array.FindLastIndex(kernels, kernel => kernel.Operation is not FusibleKernel) + 1;
        var layout = arguments[0].Layout;
        int margin = kernels[first..].Any(kernel => kernel.ReadsWholeInputs) ? layout.Pitch : 0;
        var (from, to) = ((margin + 7) & ~7, (layout.PlaneLength - margin) & ~7);
        if (!LoopCompiler.IsSupported || first == kernels.Length || from >= to
            || arguments.Any(a => a.Planes > MostPlanes))
        {
            return null;
        }

        var tracer = new Tracer();
        for (int k = first; k < kernels.Length; k++)
        {
            tracer.Add(k, kernels[k], arguments[k]);
        }

        return new FusedLoop(tracer, first, (from, to));
    }

    /// <summary>Reads the current numbers, after the kernels have.</summary>
    [MethodImpl(Loop.Hot)]
    public void Bind()
    {
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = numbers[k] is ScalarSource source ? source.Scalars[source.Index] : (double)numbers[k];
        }
    }

    [MethodImpl(Loop.Hot)]
    public void Run(int start, int count, nint scratch, Span<double> sums)
    {
        double** pointers = stackalloc double*[arrays.Count];
        for (int k = 0; k < arrays.Count; k++)
        {
            pointers[k] = arrays[k] switch
            {
                OperandSource s => new Block(s.Arguments, start, count, scratch).Input(s.Index, s.Plane) + s.Offset,
                ColumnSource s => (double*)s.Table.Address + (start % pitch),
                var pattern => (double*)((NdArray)pattern).Address,
            };
        }

        fixed (double* uniforms = values, totals = sums)
        {
            loop(pointers, uniforms, totals, (nint)count * sizeof(double));
        }
    }

    private static int Append<T>(List<T> list, T item)
    {
        list.Add(item);
        return list.Count - 1;
    }
}
