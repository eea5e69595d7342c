namespace ProxRepro.Engine.Formulas;

/// <summary>A new value for a variable. All assignments of a program read the old values.</summary>
internal readonly record struct Assignment(Variable Target, Node Source, Scalar Factor);

/// <summary>
/// An array that keeps its value between runs. It has none until a program assigns it, or it is written to.
/// </summary>
internal sealed class Variable
{
    private double[]? widened;

    /// <param name="graph">The computation that it belongs to.</param>
    /// <param name="layout">A spectrum layout stores an image as its spectrum.</param>
    /// <param name="lazilyScaled">
    /// Stores c·x as x and the number c, which saves a pass when c is known only after a reduction over x.
    /// </param>
    public Variable(Graph graph, Layout layout, bool lazilyScaled = false)
    {
        Node = new Node(graph, layout, Pace.EveryRun) { IsResident = true };
        Factor = lazilyScaled ? graph.Input(1, Pace.EveryRun) : null;
        var stored = new Signal(graph, layout, new Scaled(Factor?.Value ?? 1, Node));
        Value = layout.IsSpectrum ? stored.Image() : stored;
    }

    public Node Node { get; }

    public Input? Factor { get; }

    public Signal Value { get; }

    /// <summary>The stored elements in a graph of doubles, valid until the next program runs.</summary>
    public unsafe Span<double> Storage => Node.Graph.IsSingle
        ? throw new InvalidOperationException("A variable in single precision can only be read.")
        : new((void*)Node.Graph.Memory.HomeOf(Node).Address, Node.Layout.Length);

    public static Variable Zero(Graph graph, Layout layout)
    {
        var variable = new Variable(graph, layout);
        graph.Memory.Clear(graph.Memory.HomeOf(variable.Node));
        return variable;
    }

    /// <summary>The stored elements in either precision, valid until the next program runs.</summary>
    public ReadOnlySpan<double> Read()
    {
        if (!Node.Graph.IsSingle)
        {
            return Storage;
        }

        Node.Graph.Memory.Read(Node.Graph.Memory.HomeOf(Node), widened ??= new double[Node.Layout.Length]);
        return widened;
    }

    /// <summary>Promises that another variable always holds this one's spectrum, which saves transforming it.</summary>
    public void IsMirroredBy(Variable spectrum) => Node.Transform = new Scaled(1, spectrum.Node);

    public Assignment Becomes(Signal next)
    {
        var stored = Node.Layout.IsSpectrum && !next.Layout.IsSpectrum ? next.Spectrum() : next;
        if (stored.Layout != Node.Layout)
        {
            throw new ArgumentException($"Expected an array of shape {Node.Layout.Shape}, but got {next.Shape}.");
        }

        return Factor is not null && stored.Elements is var (factor, node)
            ? new(this, node!, factor)
            : new(this, stored.Unscaled(), 1);
    }
}
