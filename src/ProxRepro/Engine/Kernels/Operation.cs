using System.Numerics;

namespace ProxRepro.Engine.Kernels;

/// <summary>One kind of step in a computation. Equal operations on equal inputs are computed once.</summary>
internal abstract record Operation
{
    /// <summary>The work of a transform or a filter, in multiply-adds per pixel.</summary>
    public virtual double FilteringCost => 0;

    /// <summary>What a profile calls it: its formula, if it has one.</summary>
    public virtual string Name =>
        (GetType().GenericTypeArguments is [var formula] ? formula : GetType()).Name.Split('`')[0];
}

/// <summary>
/// An operation that works one block of pixels at a time, so that many of them share one pass over memory.
/// </summary>
internal abstract record Kernel : Operation
{
    /// <summary>The most elements in a block: a few such temporaries fit in the first-level cache.</summary>
    public const int BlockLength = 512;

    /// <summary>Whether it reads its inputs beyond the block. If not, its output may overlap them.</summary>
    public virtual bool ReadsNeighbours => false;

    /// <summary>Whether it treats all planes alike, so that they may be swept as one tall image.</summary>
    public virtual bool IgnoresPlanes => false;

    /// <summary>The plane that its pass sweeps, given the layout of its input.</summary>
    public virtual Layout Domain(Layout input) => input.Plane;

    /// <summary>How a reduction takes in the share of a block. Totals start from 0.</summary>
    public virtual double Join(double total, double share) => total + share;

    /// <summary>Computes the block in every plane; a reduction returns the block's share of the sum.</summary>
    public abstract double Run<TReal>(in Block<TReal> block)
        where TReal : unmanaged, INumber<TReal>;
}

/// <summary>A kernel that can also state itself as a formula, to be compiled into one loop with others.</summary>
internal abstract record FusibleKernel : Kernel
{
    /// <summary>The positions at the start and at the end of a plane for which its formula does not hold.</summary>
    public virtual (int Start, int End) Margins => default;

    /// <summary>States the work at one position.</summary>
    public abstract void Trace(IPosition at);
}

/// <summary>A kernel's arguments at one position of a fused loop.</summary>
internal interface IPosition
{
    /// <summary>The layout of the largest input.</summary>
    Layout Layout { get; }

    int InputCount { get; }

    Symbol Input(int index, int plane, int offset = 0);

    Symbol Scalar(int index);

    /// <summary>value((position + offset) mod period). Equal keys share one table.</summary>
    Symbol Periodic(object key, int period, Func<int, double> value, int offset = 0);

    void Output(int plane, Symbol value);

    /// <summary>Adds a·b to the kernel's sum.</summary>
    void Accumulate(Symbol a, Symbol b);

    /// <summary>Raises the kernel's maximum to a.</summary>
    void KeepLargest(Symbol a);
}

/// <summary>An operation on whole arrays, which runs between passes. Its output never overlaps its inputs.</summary>
internal abstract record Routine : Operation
{
    public virtual bool DestroysInput => false;

    /// <summary>Computes the output array, or returns the output number.</summary>
    public abstract double Run<TReal>(in Block<TReal> whole, Team team)
        where TReal : unmanaged, INumber<TReal>;
}
