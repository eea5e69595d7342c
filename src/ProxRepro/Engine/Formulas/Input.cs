namespace ProxRepro.Engine.Formulas;

/// <summary>A number that is set from outside between runs.</summary>
internal sealed class Input(Node node)
{
    public Scalar Value => new(1, node);

    public double Current => node.Value;

    public void Set(double value)
    {
        node.Graph.ParametersChanged |= node.Pace == Pace.WithParameters && value != node.Value;
        node.Value = value;
    }
}
