using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>An instruction with its arguments in the form that operations read.</summary>
internal sealed class BoundInstruction
{
    private static readonly NdArray Ones = NdArray.Filled(new Shape(Block.Capacity), 1);

    private readonly Coefficient[] scalars;
    private readonly Slot?[] slots;

    public BoundInstruction(Instruction instruction)
    {
        (Operation, Cell, scalars) = (instruction.Operation!, instruction.Cell, instruction.Scalars);
        Instruction[] arrays = Cell.IsNumber && instruction.Inputs.Length == 0
            ? []
            : [instruction, .. instruction.Inputs];
        var layout = instruction.Inputs.Length > 0 ? instruction.Inputs[0].Cell.Layout : default;
        Arguments = new Arguments(instruction.Inputs.Length, scalars.Length, layout);
        slots = [.. arrays.Select(array => array.Slot)];
        arrays.Select(Locate).ToArray().CopyTo(Arguments.Operands, 0);
    }

    public Operation Operation { get; }

    public Cell Cell { get; }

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
        if (array.Cell.IsNumber || array is { Cell.IsOnes: true, Operation: null })
        {
            return new Operand { Address = Ones.Address };
        }

        var layout = array.Cell.Layout;
        nint bytes = layout.Planes > 1 ? sizeof(double) : 0;
        nint offset = array.ScratchOffset * sizeof(double);
        return array.Slot is null
            ? new Operand { Address = offset, ScratchMask = -1, PlaneBytes = bytes * Block.Capacity }
            : new Operand { PositionMask = -1, PlaneBytes = bytes * layout.PlaneLength };
    }
}
