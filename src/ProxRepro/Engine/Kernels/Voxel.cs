namespace ProxRepro.Engine.Kernels;

/// <summary>One integer per axis of a volume: a position, an offset or a size. An image has one slice.</summary>
internal readonly record struct Voxel(int Slice, int Row, int Column)
{
    public static Voxel operator -(Voxel a, Voxel b) => new(a.Slice - b.Slice, a.Row - b.Row, a.Column - b.Column);

    public static Voxel Of(Shape shape) => new(shape.Planes, shape.Rows, shape.Columns);

    /// <summary>The row-major index of a position in a volume of this size.</summary>
    public int IndexOf(Voxel at) => (((at.Slice * Row) + at.Row) * Column) + at.Column;

    public Voxel PositionOf(int index) => new(index / Column / Row, index / Column % Row, index % Column);

    /// <summary>Whether a volume of this size has the row of a position.</summary>
    public bool HasRow(Voxel at) => at.Slice >= 0 && at.Slice < Slice && at.Row >= 0 && at.Row < Row;
}
