using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>
/// Gives each instruction its memory. A value that is read only within its own pass gets a block of scratch space. Any
/// other takes the array that was freed last, which is most likely still in the cache: often its own input.
/// </summary>
internal sealed class Allocator
{
    private readonly Memory memory;
    private readonly HashSet<Slot> reusable;
    private readonly List<Slot> free;
    private readonly Dictionary<Instruction, int> readsLeft = [];
    private readonly List<Instruction> freeBlocks = [];

    /// <param name="memory">Where arrays come from.</param>
    /// <param name="steps">The instructions in order.</param>
    /// <param name="lasting">The leaves, and the results that are to become leaves.</param>
    /// <param name="assigned">The variables that get new values.</param>
    public Allocator(Memory memory, List<Instruction[]> steps, Instruction[] lasting, IEnumerable<Cell> assigned)
    {
        this.memory = memory;
        foreach (var kept in lasting.Where(i => !i.Cell.IsNumber && !i.Cell.IsOnes))
        {
            kept.Slot = memory.HomeOf(kept.Cell);
        }

        // The old value of an assigned variable is a temporary from its last read on.
        Slot[] replaced = [.. assigned.Select(memory.HomeOf)];
        reusable = [.. memory.Temporaries, .. replaced];
        free = [.. memory.Temporaries, .. replaced.Except(lasting.Select(leaf => leaf.Slot!))];
        steps.ForEach(Place);
    }

    /// <summary>The elements of scratch space that a thread needs.</summary>
    public int ScratchLength { get; private set; }

    private void Place(Instruction[] step)
    {
        var members = step.ToHashSet();
        var readWhole = step.Where(reader => reader.ReadsWholeInputs).SelectMany(reader => reader.Inputs).ToHashSet();
        var freedAfterStep = new List<Instruction>();
        foreach (var instruction in step)
        {
            foreach (var input in instruction.Inputs)
            {
                if ((readsLeft[input] = readsLeft.GetValueOrDefault(input, input.Readers.Count) - 1) == 0)
                {
                    (readWhole.Contains(input) ? freedAfterStep.Add : (Action<Instruction>)Free)(input);
                }
            }

            if (instruction.Cell.IsNumber || instruction.Slot is not null)
            {
                continue;
            }

            if (instruction.IsResult || !instruction.Readers.All(members.Contains))
            {
                instruction.Slot = TakeArray(instruction.Cell.Layout.Length);
            }
            else
            {
                instruction.ScratchOffset = TakeBlock(instruction.PlanesOf(instruction));
            }
        }

        freedAfterStep.ForEach(Free);
    }

    private void Free(Instruction dead)
    {
        if (dead.Slot is null && dead.Operation is not null)
        {
            freeBlocks.Add(dead);
        }
        else if (dead is { IsResult: false, Slot: { } slot } && reusable.Contains(slot))
        {
            free.Add(slot);
        }
    }

    private Slot TakeArray(int length)
    {
        var slot = free.FindLast(candidate => candidate.Length == length) ?? memory.NewTemporary(length);
        free.Remove(slot);
        reusable.Add(slot);
        return slot;
    }

    private int TakeBlock(int planes)
    {
        if (freeBlocks.FindLast(dead => dead.PlanesOf(dead) == planes) is { } reused)
        {
            freeBlocks.Remove(reused);
            return reused.ScratchOffset;
        }

        ScratchLength += planes * Kernel.BlockLength;
        return ScratchLength - (planes * Kernel.BlockLength);
    }
}
