using ProxRepro.Native;

namespace ProxRepro.Engine.Scheduling;

/// <summary>A place for one array. Assigning a variable swaps addresses between slots, and copies nothing.</summary>
internal sealed class Slot(nint address, int length)
{
    public nint Address { get; set; } = address;

    public int Length => length;
}

/// <summary>The arrays of a graph. Its programs never run at the same time, so they share their temporaries.</summary>
internal sealed unsafe class Memory : IDisposable
{
    private readonly List<AlignedBuffer> buffers = [];
    private readonly List<Slot> temporaries = [];
    private int scratchLength;

    public IReadOnlyList<Slot> Temporaries => temporaries;

    /// <summary>The threads' spaces for block-sized temporaries, one after the other.</summary>
    public nint Scratch { get; private set; }

    public Slot HomeOf(Cell cell) => cell.Home ??= Allocate(cell.Layout.Length);

    public Slot NewTemporary(int length)
    {
        temporaries.Add(Allocate(length));
        return temporaries[^1];
    }

    /// <summary>Gives back the memory of a variable that no program will use again.</summary>
    public void Release(Cell cell)
    {
        temporaries.Add(HomeOf(cell));
        cell.Home = null;
    }

    public void ReserveScratch(int length)
    {
        if (length > scratchLength)
        {
            (Scratch, scratchLength) = (Allocate(length).Address, length);
        }
    }

    public void Dispose() => buffers.ForEach(buffer => buffer.Dispose());

    private Slot Allocate(int length)
    {
        buffers.Add(new AlignedBuffer(length));
        return new Slot((nint)buffers[^1].Pointer, length);
    }
}
