namespace ProxRepro.Engine.Kernels;

/// <summary>Its inputs, which have these shapes, one after the other.</summary>
internal sealed unsafe record Concatenation(Shape[] Shapes) : Routine
{
    public override double Run<TReal>(in Block<TReal> whole, Team team)
    {
        TReal* output = whole.Output();
        for (int k = 0; k < Shapes.Length; output += Shapes[k++].Length)
        {
            new ReadOnlySpan<TReal>(whole.Input(k), Shapes[k].Length).CopyTo(new(output, Shapes[k].Length));
        }

        return 0;
    }
}
