using ProxRepro.Kernels;

namespace ProxRepro.Engine;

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

    public Allocator(Memory memory, Timetable timetable, List<Instruction[]> steps)
    {
        this.memory = memory;
        var lasting = timetable.Leaves.Concat(timetable.Residents);
        foreach (var kept in lasting.Where(i => !i.Node.IsNumber && !i.Node.IsOnes))
        {
            kept.Slot = memory.HomeOf(kept.Node);
        }

        // The old value of an assigned variable is a temporary from its last read on.
        Slot[] replaced = [.. timetable.Assignments.Select(pair => memory.HomeOf(pair.Assignment.Target.Node))];
        reusable = [.. memory.Temporaries, .. replaced];
        free = [.. memory.Temporaries, .. replaced.Except(timetable.Leaves.Select(leaf => leaf.Slot!))];
        steps.ForEach(Place);
    }

    /// <summary>The doubles of scratch space that a thread needs.</summary>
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

            if (instruction.Node.IsNumber || instruction.Slot is not null)
            {
                continue;
            }

            if (instruction.IsResult || !instruction.Readers.All(members.Contains))
            {
                instruction.Slot = TakeArray(instruction.Node.Layout.Length);
            }
            else
            {
                instruction.ScratchOffset = TakeBlock(instruction.Node.Layout.Planes);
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
        if (freeBlocks.FindLast(dead => dead.Node.Layout.Planes == planes) is { } reused)
        {
            freeBlocks.Remove(reused);
            return reused.ScratchOffset;
        }

        ScratchLength += planes * Block.Capacity;
        return ScratchLength - (planes * Block.Capacity);
    }
}
