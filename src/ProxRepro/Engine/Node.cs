using ProxRepro.Kernels;

namespace ProxRepro.Engine;

/// <summary>How often a value changes, and so when it has to be computed again.</summary>
internal enum Pace
{
    Never,
    WithParameters,
    EveryRun,
}

/// <summary>One array or number in a computation: an operation on other nodes, or a leaf that is given.</summary>
internal sealed class Node(Graph graph, Layout? layout, Pace pace)
{
    public Graph Graph => graph;

    public bool IsNumber => layout is null;

    public Layout Layout => layout!.Value;

    public Pace Pace => pace;

    public Operation? Operation { get; init; }

    public Node[] Inputs { get; init; } = [];

    public Scalar[] Scalars { get; init; } = [];

    /// <summary>An array of ones, which takes no memory.</summary>
    public bool IsOnes { get; init; }

    /// <summary>The current value of a number.</summary>
    public double Value { get; set; }

    /// <summary>Where an array lives between runs; null for a temporary.</summary>
    public Slot? Home { get; set; }

    /// <summary>Whether the value is kept up to date between runs, so that a program only has to read it.</summary>
    public bool IsResident { get; set; }

    /// <summary>The same image in the other domain, once somebody has asked for it.</summary>
    public Scaled? Transform { get; set; }

    public IEnumerable<Node> Dependencies => Inputs.Concat(Scalars.Select(scalar => scalar.Node).OfType<Node>());
}
