using System.Numerics.Tensors;

namespace ProxRepro.Engine.Kernels;

/// <summary>Fills all of <paramref name="output"/>, which never overlaps the input.</summary>
internal delegate void ArrayMap(ReadOnlySpan<double> input, double parameter, Span<double> output);

internal delegate double ArrayMeasure(ReadOnlySpan<double> input);

/// <summary>Ordinary code. It runs on the calling thread, and sees doubles whatever the precision.</summary>
internal abstract unsafe record Callback : Routine
{
    protected static ReadOnlySpan<double> Input<TReal>(in Block<TReal> whole)
        where TReal : unmanaged
    {
        if (typeof(TReal) == typeof(double))
        {
            return new(whole.Input(0), whole.Length);
        }

        double[] widened = whole.Arguments.Widened(1, whole.Length);
        TensorPrimitives.ConvertTruncating<float, double>(new(whole.Input(0), whole.Length), widened);
        return widened;
    }
}

/// <summary>From an array to an array.</summary>
internal sealed unsafe record MapCallback(ArrayMap Map, int OutputLength) : Callback
{
    public override string Name => Map.Target?.GetType().Name ?? base.Name;

    public override double Run<TReal>(in Block<TReal> whole, Team team)
    {
        bool direct = typeof(TReal) == typeof(double);
        var output = direct ? new Span<double>(whole.Output(), OutputLength) : whole.Arguments.Widened(0, OutputLength);
        Map(Input(whole), whole.Scalars[0], output);
        if (!direct)
        {
            TensorPrimitives.ConvertTruncating<double, float>(output, new(whole.Output(), OutputLength));
        }

        return 0;
    }
}

/// <summary>From an array to a number.</summary>
internal sealed record MeasureCallback(ArrayMeasure Measure) : Callback
{
    public override double Run<TReal>(in Block<TReal> whole, Team team) => Measure(Input(whole));
}

/// <summary>A number from two numbers.</summary>
internal sealed record ScalarFormula(Func<double, double, double> Formula) : Routine
{
    public override double Run<TReal>(in Block<TReal> whole, Team team) => Formula(whole.Scalars[0], whole.Scalars[1]);
}
