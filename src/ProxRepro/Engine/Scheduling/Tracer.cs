using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>
/// An array that a fused loop reads or writes: a plane of an operand, or with a period a table that repeats.
/// </summary>
internal sealed record ArraySource(Operand[] Operands, int Index, int Plane, int Offset, int Period = 0);

/// <summary>A number that a kernel is given.</summary>
internal sealed record ScalarSource(double[] Scalars, int Index);

/// <summary>Collects the formulas of a run of kernels. What one kernel hands to another stays in registers.</summary>
internal sealed class Tracer(Memory memory) : IPosition
{
    private readonly Dictionary<(object What, int Plane, int Offset), Symbol> known = [];
    private readonly Dictionary<object, Operand[]> tables = [];
    private Instruction kernel = null!;
    private Arguments arguments = null!;
    private int number;

    public List<(ArraySource Target, Expression Value)> Stores { get; } = [];

    /// <summary>The terms a·b of sums, and with no b the candidates for maxima.</summary>
    public List<(int Kernel, Expression A, Expression? B)> Products { get; } = [];

    public Layout Layout => arguments.Layout;

    public int InputCount => kernel.Inputs.Length;

    public void Add(int index, Instruction instruction, Arguments bound)
    {
        (number, kernel, arguments) = (index, instruction, bound);
        ((FusibleKernel)instruction.Operation!).Trace(this);
    }

    public Symbol Input(int index, int plane, int offset = 0)
    {
        var input = kernel.Inputs[index];
        plane = kernel.PlanesOf(input) > 1 ? plane : 0;
        return input is { Cell.IsOnes: true, Operation: null }
            ? 1
            : Once(
                (input, plane, offset), Opcode.Stream, new ArraySource(arguments.Operands, index + 1, plane, offset));
    }

    public Symbol Scalar(int index) => kernel.Scalars[index] is { Cell: null } constant
        ? constant.Factor
        : Once((kernel.Scalars[index], 0, 0), Opcode.Number, new ScalarSource(arguments.Scalars, index));

    public Symbol Periodic(object key, int period, Func<int, double> value, int offset = 0)
    {
        if (!tables.TryGetValue(key, out var operand))
        {
            // Long enough to be read from any phase on for a whole run.
            var table = new NdArray(new Shape(period + FusedLoop.LongestRun));
            for (int k = 0; k < table.Length; k++)
            {
                table[k] = k < period ? value(k) : table[k - period];
            }

            tables[key] = operand = [new Operand { Address = memory.Load(table).Address, PositionMask = -1 }];
        }

        offset = ((offset % period) + period) % period;
        return Once((key, 0, offset), Opcode.Stream, new ArraySource(operand, 0, 0, offset, period));
    }

    public void Output(int plane, Symbol value)
    {
        known[(kernel, plane, 0)] = value;
        if (kernel.Slot is not null)
        {
            Stores.Add((new ArraySource(arguments.Operands, 0, plane, 0), value.Expression));
        }
    }

    public void Accumulate(Symbol a, Symbol b) => Products.Add((number, a.Expression, b.Expression));

    public void KeepLargest(Symbol a) => Products.Add((number, a.Expression, null));

    private Symbol Once((object, int, int) key, Opcode opcode, object source) =>
        known.TryGetValue(key, out var symbol) ? symbol : known[key] = new Symbol(new Expression(opcode, source));
}
