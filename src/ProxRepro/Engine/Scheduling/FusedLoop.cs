using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>
/// The kernels of a pass as one compiled loop. It stores no temporaries, and reads all its arrays side by side, so that
/// arithmetic overlaps with the wait for memory.
/// </summary>
internal sealed unsafe class FusedLoop
{
    public const int MostPlanes = 8, LongestRun = 2048;

    /// <summary>The elements of the widest vector.</summary>
    private const int Alignment = 16;

    /// <summary>Planes up to this size stay in the caches from pass to pass.</summary>
    private const int CachedBytes = 600_000;

    private readonly List<ArraySource> arrays = [];
    private readonly List<object> numbers = [];
    private readonly double[] values;
    private readonly int elementBytes;
    private readonly CompiledLoop loop;

    private FusedLoop(Tracer tracer, int firstKernel, (int From, int To) range, Memory memory)
    {
        (FirstKernel, Range, elementBytes) = (firstKernel, range, memory.ElementBytes);
        var (lines, lineOf) = (new List<Line>(), new Dictionary<Expression, int>());
        int Number(Expression e)
        {
            if (!lineOf.TryGetValue(e, out int line))
            {
                int[] operands = e.Source is null
                    ? Array.ConvertAll(e.Arguments, Number)
                    : [e.Source is ArraySource array ? Append(arrays, array) : Append(numbers, e.Source)];
                lineOf[e] = line = Append(lines, new Line(e.Opcode, operands));
            }

            return line;
        }

        var products =
            tracer.Products.Select(p => (p.Kernel, Number(p.A), p.B is null ? -1 : Number(p.B))).ToArray();
        var stores = tracer.Stores.Select(store => (Append(arrays, store.Target), Number(store.Value))).ToArray();
        bool isLarge = Sse.IsSupported && (long)range.To * elementBytes > CachedBytes;
        int[] prefetched = [.. Enumerable.Range(0, arrays.Count)
            .Where(k => isLarge && arrays[k] is { Period: 0, Offset: 0 or > 2 })];
        loop = LoopCompiler.Get(new Listing([.. lines], stores, products, prefetched, memory.IsSingle));
        values = new double[numbers.Count];
    }

    /// <summary>The kernels before this one cannot be fused, and run on each block first.</summary>
    public int FirstKernel { get; }

    /// <summary>The positions that the loop can do: whole vectors, beyond every stencil's reach of the ends.</summary>
    public (int From, int To) Range { get; }

    public static FusedLoop? TryCreate(Instruction[] kernels, Arguments[] arguments, Memory memory)
    {
        int first = Array.FindLastIndex(kernels, kernel => kernel.Operation is not FusibleKernel) + 1;
        var layout = arguments[0].Layout;
        var margins = Array.ConvertAll(kernels, kernel => (kernel.Operation as FusibleKernel)?.Margins ?? default);
        int from = (margins.Max(margin => margin.Start) + Alignment - 1) & -Alignment;
        int to = (layout.PlaneLength - margins.Max(margin => margin.End)) & -Alignment;
        if (!LoopCompiler.IsSupported || first == kernels.Length || from >= to
            || arguments.Any(a => a.Planes > MostPlanes))
        {
            return null;
        }

        var tracer = new Tracer(memory);
        for (int k = first; k < kernels.Length; k++)
        {
            tracer.Add(k, kernels[k], arguments[k]);
        }

        return new FusedLoop(tracer, first, (from, to), memory);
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
        nint* pointers = stackalloc nint[arrays.Count];
        for (int k = 0; k < arrays.Count; k++)
        {
            var (operands, index, plane, offset, period) = arrays[k];
            nint position = period > 0 ? (start + offset) % period : start + offset;
            pointers[k] = operands[index].At(position * elementBytes, scratch, plane);
        }

        fixed (double* uniforms = values, totals = sums)
        {
            loop(pointers, uniforms, totals, (nint)count * elementBytes);
        }
    }

    private static int Append<T>(List<T> list, T item)
    {
        list.Add(item);
        return list.Count - 1;
    }
}
