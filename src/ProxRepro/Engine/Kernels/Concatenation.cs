namespace ProxRepro.Engine.Kernels;

/// <summary>Its inputs, which have these shapes, one after the other.</summary>
internal sealed unsafe record Concatenation(Shape[] Shapes) : Routine
{
    public override double Run(in Block whole, Team team)
    {
        double* output = whole.Output();
        for (int k = 0; k < Shapes.Length; output += Shapes[k++].Length)
        {
            new ReadOnlySpan<double>(whole.Input(k), Shapes[k].Length).CopyTo(new(output, Shapes[k].Length));
        }

        return 0;
    }
}
