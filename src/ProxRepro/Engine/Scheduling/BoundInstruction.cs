using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>An instruction with its arguments in the form that operations read.</summary>
internal sealed class BoundInstruction
{
    private readonly Coefficient[] scalars;
    private readonly Slot?[] slots;

    public BoundInstruction(Instruction instruction, Memory memory)
    {
        (Operation, Cell, scalars) = (instruction.Operation!, instruction.Cell, instruction.Scalars);
        Instruction[] arrays = Cell.IsNumber && instruction.Inputs.Length == 0
            ? []
            : [instruction, .. instruction.Inputs];
        var layout = instruction.Inputs.Length == 0 ? default
            : Operation is Kernel ? instruction.Domain.Repeated(instruction.PlanesOf(instruction.LargestInput))
            : instruction.Inputs[0].Cell.Layout;
        Arguments = new Arguments(instruction.Inputs.Length, scalars.Length, layout, memory.IsSingle);
        slots = [.. arrays.Select(array => array.Slot)];
        for (int k = 0; k < arrays.Length; k++)
        {
            Arguments.Operands[k] = Locate(arrays[k], layout.PlaneLength, memory);
        }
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

    private static Operand Locate(Instruction array, int planeLength, Memory memory)
    {
        if (array.Cell.IsNumber || array is { Cell.IsOnes: true, Operation: null })
        {
            return new Operand { Address = memory.Ones };
        }

        nint bytes = array.Cell.Layout.Length > planeLength ? memory.ElementBytes : 0;
        nint offset = array.ScratchOffset * memory.ElementBytes;
        return array.Slot is null
            ? new Operand { Address = offset, ScratchMask = -1, PlaneBytes = bytes * Kernel.BlockLength }
            : new Operand { PositionMask = -1, PlaneBytes = bytes * planeLength };
    }
}
