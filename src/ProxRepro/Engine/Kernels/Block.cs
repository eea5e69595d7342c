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

    [MethodImpl(Loop.Inline)]
    public readonly nint At(nint startBytes, nint scratch, int plane) =>
        Address + (startBytes & PositionMask) + (scratch & ScratchMask) + (plane * PlaneBytes);
}

/// <summary>The arguments of one operation, bound to memory.</summary>
internal sealed class Arguments(int inputs, int scalars, Layout layout, bool isSingle)
{
    private readonly double[]?[] widened = new double[inputs + 1][];

    /// <summary>The output, then the inputs.</summary>
    public Operand[] Operands { get; } = new Operand[inputs + 1];

    public double[] Scalars { get; } = new double[scalars];

    /// <summary>The layout of the largest input, as the operation's pass sees it.</summary>
    public Layout Layout { get; } = layout;

    public int Planes { get; } = layout.Planes;

    /// <summary>Whether the elements are floats.</summary>
    public bool IsSingle => isSingle;

    /// <summary>What a routine keeps from run to run.</summary>
    public object? State { get; set; }

    /// <summary>Space for an operand as doubles, kept from run to run.</summary>
    public double[] Widened(int operand, int length) => widened[operand] ??= new double[length];
}

/// <summary>An operation's view of the elements [Start, Start + Length) of every plane.</summary>
internal readonly unsafe ref struct Block<TReal>(Arguments arguments, int start, int length, nint scratch)
    where TReal : unmanaged
{
    public Arguments Arguments => arguments;

    public int Start => start;

    public int Length => length;

    public int Planes => arguments.Planes;

    public Layout Layout => arguments.Layout;

    public double[] Scalars => arguments.Scalars;

    [MethodImpl(Loop.Inline)]
    public TReal Scalar(int index) => Real.From<TReal>(arguments.Scalars[index]);

    [MethodImpl(Loop.Inline)]
    public TReal* Output(int plane = 0) => Input(-1, plane);

    [MethodImpl(Loop.Inline)]
    public TReal* Input(int index, int plane = 0) =>
        (TReal*)arguments.Operands[index + 1].At((nint)start * sizeof(TReal), scratch, plane);
}
