namespace ProxRepro.Kernels;

/// <summary>One kind of step in a computation. Equal operations on equal inputs are computed once.</summary>
internal abstract record Operation;

/// <summary>
/// An operation that works one block of pixels at a time, so that many of them share one pass over memory.
/// </summary>
internal abstract record Kernel : Operation
{
    /// <summary>Whether it reads its inputs beyond the block. If not, its output may overlap them.</summary>
    public virtual bool ReadsNeighbours => false;

    /// <summary>Computes the block in every plane; a reduction returns the block's share of the sum.</summary>
    public abstract double Run(in Block block);
}

/// <summary>An operation on whole arrays, which runs between passes. Its output never overlaps its inputs.</summary>
internal abstract record Routine : Operation
{
    public virtual bool DestroysInput => false;

    /// <summary>Computes the output array, or returns the output number.</summary>
    public abstract double Run(in Block whole, Team team);
}
