using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>Where an array lies: in memory of its own, or only block by block in a thread's scratch space.</summary>
internal struct Operand
{
    public nint Address;

    /// <summary>All ones if the block's position counts.</summary>
    public nint PositionMask;

    /// <summary>All ones if the address is relative to the scratch space.</summary>
    public nint ScratchMask;

    /// <summary>Bytes between planes; 0 if one plane serves for all.</summary>
    public nint PlaneBytes;
}

/// <summary>The arguments of one operation, bound to memory.</summary>
internal sealed class Arguments(int inputs, int scalars, Layout layout)
{
    /// <summary>The output, then the inputs.</summary>
    public Operand[] Operands { get; } = new Operand[inputs + 1];

    public double[] Scalars { get; } = new double[scalars];

    /// <summary>The layout of the first input.</summary>
    public Layout Layout { get; } = layout;

    public int Planes { get; } = layout.Planes;
}

/// <summary>An operation's view of the elements [Start, Start + Length) of every plane.</summary>
internal readonly unsafe ref struct Block(Arguments arguments, int start, int length, nint scratch)
{
    /// <summary>The most elements in a block: a few such temporaries fit in the first-level cache.</summary>
    public const int Capacity = 512;

    public int Start => start;

    public int Length => length;

    public int Planes => arguments.Planes;

    public Layout Layout => arguments.Layout;

    public double[] Scalars => arguments.Scalars;

    [MethodImpl(Loop.Inline)]
    public double* Output(int plane = 0) => Input(-1, plane);

    [MethodImpl(Loop.Inline)]
    public double* Input(int index, int plane = 0)
    {
        ref var operand = ref arguments.Operands[index + 1];
        return (double*)(operand.Address + (((nint)start * sizeof(double)) & operand.PositionMask)
            + (scratch & operand.ScratchMask) + (plane * operand.PlaneBytes));
    }
}
