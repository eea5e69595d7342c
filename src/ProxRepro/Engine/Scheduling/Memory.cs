using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using ProxRepro.Engine.Kernels;
using ProxRepro.Native;

namespace ProxRepro.Engine.Scheduling;

/// <summary>A place for one array. Assigning a variable swaps addresses between slots, and copies nothing.</summary>
internal sealed class Slot(nint address, int length)
{
    public nint Address { get; set; } = address;

    public int Length => length;
}

/// <summary>The arrays of a graph. Its programs never run at the same time, so they share their temporaries.</summary>
internal sealed unsafe class Memory(bool isSingle, bool isLongLived) : IDisposable
{
    /// <summary>Arrays of these bytes share slabs of huge pages, and so spread evenly over the cache.</summary>
    private const int SmallestInSlab = 16 << 10, LargestInSlab = 4 << 20, SlabBytes = 32 << 20;

    /// <summary>
    /// The garbage collector cannot see native memory, so it is told of each buffer once a graph holds this much. It
    /// then frees dead arrays sooner. Smaller solves, which are timed, are spared its pauses.
    /// </summary>
    private const long UnreportedBytes = 64 << 20;

    private readonly List<AlignedBuffer> buffers = [];
    private readonly List<Slot> temporaries = [];
    private readonly List<NdArray> constants = [];
    private int scratchLength;
    private nint slabNext, slabEnd;
    private long heldBytes, reportedBytes;

    /// <summary>Whether the elements are floats.</summary>
    public bool IsSingle => isSingle;

    public int ElementBytes => isSingle ? sizeof(float) : sizeof(double);

    /// <summary>A block of ones.</summary>
    public nint Ones => field != 0 ? field : field = Load(NdArray.Filled(new Shape(Kernel.BlockLength), 1)).Address;

    public IReadOnlyList<Slot> Temporaries => temporaries;

    /// <summary>The threads' spaces for block-sized temporaries, one after the other.</summary>
    public nint Scratch { get; private set; }

    public Slot HomeOf(Cell cell) =>
        cell.Home ??= cell.Data is { } data ? Load(data) : Allocate(cell.Layout.Length);

    /// <summary>A constant as elements: the array itself where that will do, or a copy.</summary>
    public Slot Load(NdArray data)
    {
        if (!isSingle && !BelongsInSlab(data.Length))
        {
            constants.Add(data);
            return new Slot(data.Address, data.Length);
        }

        var slot = Allocate(data.Length);
        if (!isSingle)
        {
            data.AsSpan().CopyTo(new((void*)slot.Address, slot.Length));
            return slot;
        }

        // Squares of larger or smaller values would leave the range of floats. Infinite bounds are exact.
        double largest = Math.Abs(TensorPrimitives.MaxMagnitudeNumber<double>(data.AsSpan()));
        if (largest is (> 0 and < 1e-12) or (> 1e18 and < double.PositiveInfinity))
        {
            throw new ArgumentException(
                $"An array's values reach {Require.Show(largest)}, which single precision cannot work with. "
                + "Rescale the data, or use double precision.");
        }

        TensorPrimitives.ConvertTruncating<double, float>(data.AsSpan(), new((void*)slot.Address, slot.Length));
        return slot;
    }

    /// <summary>The elements as doubles.</summary>
    public void Read(Slot slot, Span<double> values)
    {
        if (isSingle)
        {
            TensorPrimitives.ConvertTruncating<float, double>(new((void*)slot.Address, slot.Length), values);
        }
        else
        {
            new Span<double>((void*)slot.Address, slot.Length).CopyTo(values);
        }
    }

    public void Clear(Slot slot) => NativeMemory.Clear((void*)slot.Address, (nuint)slot.Length * (nuint)ElementBytes);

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

    public void Dispose()
    {
        buffers.ForEach(buffer => buffer.Dispose());
        if (reportedBytes > 0)
        {
            GC.RemoveMemoryPressure(reportedBytes);
            reportedBytes = 0;
        }
    }

    private bool BelongsInSlab(int length) =>
        isLongLived && (long)length * ElementBytes is >= SmallestInSlab and <= LargestInSlab;

    private Slot Allocate(int length)
    {
        if (!BelongsInSlab(length))
        {
            return new Slot(NewBuffer((long)length * ElementBytes), length);
        }

        // Arrays that start at the same offset in a page compete for the same cache sets, so stagger them.
        nint bytes = (((length * ElementBytes) + 4095) & ~4095) + (7 * 64);
        if (slabNext + bytes > slabEnd)
        {
            slabEnd = (slabNext = NewBuffer(SlabBytes)) + SlabBytes;
        }

        return new Slot((slabNext += bytes) - bytes, length);
    }

    private nint NewBuffer(long bytes)
    {
        if ((heldBytes += bytes) > Math.Max(UnreportedBytes, reportedBytes))
        {
            GC.AddMemoryPressure(heldBytes - reportedBytes);
            reportedBytes = heldBytes;
        }

        buffers.Add(new AlignedBuffer((bytes + sizeof(double) - 1) / sizeof(double)));
        return (nint)buffers[^1].Pointer;
    }
}
