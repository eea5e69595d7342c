namespace ProxRepro.Engine.Kernels;

/// <summary>Fills all of <paramref name="output"/>, which never overlaps the input.</summary>
internal delegate void ArrayMap(ReadOnlySpan<double> input, double parameter, Span<double> output);

internal delegate double ArrayMeasure(ReadOnlySpan<double> input);

/// <summary>Ordinary code from an array to an array. It runs on the calling thread.</summary>
internal sealed unsafe record MapCallback(ArrayMap Map, int OutputLength) : Routine
{
    public override double Run(in Block whole, Team team)
    {
        Map(new(whole.Input(0), whole.Length), whole.Scalars[0], new(whole.Output(), OutputLength));
        return 0;
    }
}

/// <summary>Ordinary code from an array to a number. It runs on the calling thread.</summary>
internal sealed unsafe record MeasureCallback(ArrayMeasure Measure) : Routine
{
    public override double Run(in Block whole, Team team) => Measure(new(whole.Input(0), whole.Length));
}

/// <summary>A number from two numbers.</summary>
internal sealed record ScalarFormula(Func<double, double, double> Formula) : Routine
{
    public override double Run(in Block whole, Team team) => Formula(whole.Scalars[0], whole.Scalars[1]);
}
