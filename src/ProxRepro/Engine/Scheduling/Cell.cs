namespace ProxRepro.Engine.Scheduling;

/// <summary>An array or a number that instructions read or write. A null layout makes a number.</summary>
internal class Cell(Layout? layout)
{
    public bool IsNumber => layout is null;

    public Layout Layout => layout!.Value;

    /// <summary>An array of ones, which takes no memory.</summary>
    public bool IsOnes { get; init; }

    /// <summary>The values of a constant array.</summary>
    public NdArray? Data { get; init; }

    /// <summary>The current value of a number.</summary>
    public double Value { get; set; }

    /// <summary>Where an array lives between runs; null for a temporary.</summary>
    public Slot? Home { get; set; }
}

/// <summary>A number that an instruction is given: a constant factor, times a cell unless it is known now.</summary>
internal readonly record struct Coefficient(double Factor, Cell? Cell)
{
    public double Value => Cell is null ? Factor : Factor * Cell.Value;
}
