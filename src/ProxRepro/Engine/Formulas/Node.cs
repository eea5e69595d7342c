using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Scheduling;

namespace ProxRepro.Engine.Formulas;

/// <summary>How often a value changes, and so when it has to be computed again.</summary>
internal enum Pace
{
    Never,
    WithParameters,
    EveryRun,
}

/// <summary>One array or number in a computation: an operation on other nodes, or a leaf that is given.</summary>
internal sealed class Node(Graph graph, Layout? layout, Pace pace) : Cell(layout)
{
    public Graph Graph => graph;

    public Pace Pace => pace;

    public Operation? Operation { get; init; }

    public Node[] Inputs { get; init; } = [];

    public Scalar[] Scalars { get; init; } = [];

    /// <summary>Whether the value is kept up to date between runs, so that a program only has to read it.</summary>
    public bool IsResident { get; set; }

    /// <summary>The same image in the other domain, once somebody has asked for it.</summary>
    public Scaled? Transform { get; set; }

    public IEnumerable<Node> Dependencies => Inputs.Concat(Scalars.Select(scalar => scalar.Node).OfType<Node>());
}
