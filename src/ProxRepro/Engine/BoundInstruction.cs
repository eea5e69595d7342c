using System.Runtime.CompilerServices;
using ProxRepro.Kernels;

namespace ProxRepro.Engine;

/// <summary>An instruction with its arguments in the form that operations read.</summary>
internal sealed class BoundInstruction
{
    private static readonly NdArray Ones = NdArray.Filled(new Shape(Block.Capacity), 1);

    private readonly Scalar[] scalars;
    private readonly Slot?[] slots;

    public BoundInstruction(Instruction instruction)
    {
        (Operation, Node, scalars) = (instruction.Operation!, instruction.Node, instruction.Scalars);
        Instruction[] arrays = Node.IsNumber && instruction.Inputs.Length == 0
            ? []
            : [instruction, .. instruction.Inputs];
        var layout = instruction.Inputs.Length > 0 ? instruction.Inputs[0].Node.Layout : default;
        Arguments = new Arguments(instruction.Inputs.Length, scalars.Length, layout);
        slots = [.. arrays.Select(array => array.Slot)];
        arrays.Select(Locate).ToArray().CopyTo(Arguments.Operands, 0);
    }

    public Operation Operation { get; }

    public Node Node { get; }

    public Arguments Arguments { get; }

    /// <summary>Reads the current addresses and numbers.</summary>
    [MethodImpl(Loop.Hot)]
    public void Bind()
    {
        for (int k = 0; k < slots.Length; k++)
        {
            if (slots[k] is { } slot)
            {
                Arguments.Operands[k].Address = slot.Address;
            }
        }

        for (int k = 0; k < scalars.Length; k++)
        {
            Arguments.Scalars[k] = scalars[k].Value;
        }
    }

    private static Operand Locate(Instruction array)
    {
        if (array.Node.IsNumber || array is { Node.IsOnes: true, Operation: null })
        {
            return new Operand { Address = Ones.Address };
        }

        var layout = array.Node.Layout;
        nint bytes = layout.Planes > 1 ? sizeof(double) : 0;
        nint offset = array.ScratchOffset * sizeof(double);
        return array.Slot is null
            ? new Operand { Address = offset, ScratchMask = -1, PlaneBytes = bytes * Block.Capacity }
            : new Operand { PositionMask = -1, PlaneBytes = bytes * layout.PlaneLength };
    }
}
