using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>An array that a fused loop reads or writes: an operand of a kernel, or with −1 its output.</summary>
internal sealed record OperandSource(Arguments Arguments, int Index, int Plane, int Offset);

/// <summary>Values that repeat with every row.</summary>
internal sealed record ColumnSource(NdArray Table);

/// <summary>A number that a kernel is given.</summary>
internal sealed record ScalarSource(double[] Scalars, int Index);

/// <summary>Collects the formulas of a run of kernels. What one kernel hands to another stays in registers.</summary>
internal sealed class Tracer : IPosition
{
    private readonly Dictionary<(object What, int Plane, int Offset), Symbol> known = [];
    private Instruction kernel = null!;
    private Arguments arguments = null!;
    private int number;

    public List<(OperandSource Target, Expression Value)> Stores { get; } = [];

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
        plane = input.Cell.Layout.Planes > 1 ? plane : 0;
        return input is { Cell.IsOnes: true, Operation: null }
            ? 1
            : Once((input, plane, offset), Opcode.Stream, () => new OperandSource(arguments, index, plane, offset));
    }

    public Symbol Scalar(int index) => kernel.Scalars[index] is { Cell: null } constant
        ? constant.Factor
        : Once((kernel.Scalars[index], 0, 0), Opcode.Number, () => new ScalarSource(arguments.Scalars, index));

    public Symbol ByColumn(string name, Func<int, double> value) => Once((name, 0, 0), Opcode.Stream, () =>
    {
        // Long enough to be read from any column on for a whole block.
        var table = new NdArray(new Shape(Layout.Pitch + Block.Capacity));
        for (int k = 0, pitch = Layout.Pitch; k < table.Length; k++)
        {
            table[k] = value(k % pitch);
        }

        return new ColumnSource(table);
    });

    public void Output(int plane, Symbol value)
    {
        known[(kernel, plane, 0)] = value;
        if (kernel.Slot is not null)
        {
            Stores.Add((new OperandSource(arguments, -1, plane, 0), value.Expression));
        }
    }

    public void Accumulate(Symbol a, Symbol b) => Products.Add((number, a.Expression, b.Expression));

    public void KeepLargest(Symbol a) => Products.Add((number, a.Expression, null));

    private Symbol Once((object, int, int) key, Opcode opcode, Func<object> source) =>
        known.TryGetValue(key, out var symbol) ? symbol : known[key] = new Symbol(new Expression(opcode, source()));
}
