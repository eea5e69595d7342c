using System.Numerics.Tensors;

namespace ProxRepro.Imaging;

/// <summary>The units in which the solver works: it sees (value − origin)/unit.</summary>
internal readonly record struct ValueScale(double Origin, double Unit)
{
    public double ToSolver(double value) => (value - Origin) / Unit;

    /// <summary>Converts an array in place, and returns it.</summary>
    public NdArray ToSolver(NdArray values)
    {
        TensorPrimitives.Subtract(values.AsSpan(), Origin, values.AsSpan());
        TensorPrimitives.Divide(values.AsSpan(), Unit, values.AsSpan());
        return values;
    }

    /// <summary>Converts an array back in place, and returns it.</summary>
    public NdArray ToImage(NdArray values)
    {
        TensorPrimitives.Multiply(values.AsSpan(), Unit, values.AsSpan());
        TensorPrimitives.Add(values.AsSpan(), Origin, values.AsSpan());
        return values;
    }
}
