using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>One operation of a program, or a leaf that it reads, with its place in time and in memory.</summary>
internal sealed class Instruction(Cell cell, Operation? operation, Instruction[] inputs, Coefficient[] scalars)
{
    public Cell Cell => cell;

    public Operation? Operation => operation;

    public Instruction[] Inputs => inputs;

    public Coefficient[] Scalars => scalars;

    public List<Instruction> Readers { get; } = [];

    /// <summary>In each stage the routines run first, and then one pass for each image size.</summary>
    public int Stage { get; set; }

    /// <summary>The plane that a kernel's pass sweeps. Its arrays count as so many of these.</summary>
    public Layout Domain { get; set; }

    /// <summary>Whether the value outlives the run.</summary>
    public bool IsResult { get; set; }

    /// <summary>Its memory; null if it only ever exists block by block, at <see cref="ScratchOffset"/>.</summary>
    public Slot? Slot { get; set; }

    public int ScratchOffset { get; set; }

    public Instruction LargestInput =>
        inputs.Aggregate((first, other) => other.Cell.Layout.Length > first.Cell.Layout.Length ? other : first);

    /// <summary>Whether it needs its inputs complete, and in memory of their own.</summary>
    public bool ReadsWholeInputs => operation is Routine or Kernel { ReadsNeighbours: true };

    /// <summary>The stages that must lie between this instruction and one that reads it.</summary>
    public int DelayFor(Instruction reader) =>
        operation is Kernel && (cell.IsNumber || reader.ReadsWholeInputs || reader.Domain != Domain) ? 1 : 0;

    /// <summary>The planes that an array has in this instruction's pass.</summary>
    public int PlanesOf(Instruction array) => array.Cell.Layout.Length / Domain.PlaneLength;
}
