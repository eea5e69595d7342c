using System.Numerics.Tensors;

namespace ProxRepro;

// Elementwise arithmetic, and the numbers that sum an array up.
public sealed partial class NdArray
{
    private delegate void Binary(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result);

    /// <summary>The elementwise sum.</summary>
    public static NdArray operator +(NdArray left, NdArray right) =>
        Zip(left, left.Matching(right), TensorPrimitives.Add);

    /// <summary>The array with a number added to each element.</summary>
    public static NdArray operator +(NdArray array, double number) => array.Map(value => value + number);

    /// <summary>The array with a number added to each element.</summary>
    public static NdArray operator +(double number, NdArray array) => array + number;

    /// <summary>The elementwise difference.</summary>
    public static NdArray operator -(NdArray left, NdArray right) =>
        Zip(left, left.Matching(right), TensorPrimitives.Subtract);

    /// <summary>The array with a number taken from each element.</summary>
    public static NdArray operator -(NdArray array, double number) => array + -number;

    /// <summary>A number minus each element.</summary>
    public static NdArray operator -(double number, NdArray array) => array.Map(value => number - value);

    /// <summary>The array negated.</summary>
    public static NdArray operator -(NdArray array) => array * -1;

    /// <summary>The elementwise product. A single plane serves for all planes of the other array.</summary>
    public static NdArray operator *(NdArray left, NdArray right) => Zip(left, right, TensorPrimitives.Multiply);

    /// <summary>The array scaled.</summary>
    public static NdArray operator *(double factor, NdArray array) => array * factor;

    /// <summary>The array scaled.</summary>
    public static NdArray operator *(NdArray array, double factor)
    {
        var result = new NdArray(array.Shape);
        TensorPrimitives.Multiply(array.AsSpan(), factor, result.AsSpan());
        return result;
    }

    /// <summary>The elementwise quotient. A single plane serves for all planes of the other array.</summary>
    public static NdArray operator /(NdArray left, NdArray right) => Zip(left, right, TensorPrimitives.Divide);

    /// <summary>Each element divided by a number.</summary>
    public static NdArray operator /(NdArray array, double divisor) => array.Map(value => value / divisor);

    /// <summary>A number divided by each element.</summary>
    public static NdArray operator /(double number, NdArray array) => array.Map(value => number / value);

    /// <summary>The absolute value of each element.</summary>
    public NdArray Abs() => Map(Math.Abs);

    /// <summary>Each element to a power.</summary>
    public NdArray Pow(double exponent) => Map(value => Math.Pow(value, exponent));

    /// <summary>The exponential of each element.</summary>
    public NdArray Exp() => Map(Math.Exp);

    /// <summary>The natural logarithm of each element.</summary>
    public NdArray Log() => Map(Math.Log);

    /// <summary>Each element moved into a range.</summary>
    public NdArray Clip(double lower, double upper) => Map(value => Math.Clamp(value, lower, upper));

    /// <summary>1 where an element exceeds the threshold, and 0 elsewhere.</summary>
    public NdArray Above(double threshold) => Map(value => value > threshold ? 1 : 0);

    /// <summary>The sum of the elements.</summary>
    public double Sum() => TensorPrimitives.Sum<double>(AsSpan());

    /// <summary>The mean of the elements.</summary>
    public double Mean() => Sum() / Length;

    /// <summary>The smallest element; NaN if there is one.</summary>
    public double Min() => TensorPrimitives.Min<double>(AsSpan());

    /// <summary>The largest element; NaN if there is one.</summary>
    public double Max() => TensorPrimitives.Max<double>(AsSpan());

    /// <summary>The Euclidean norm.</summary>
    public double Norm() => Math.Sqrt(Dot(this));

    /// <summary>The inner product.</summary>
    public double Dot(NdArray other) => TensorPrimitives.Dot<double>(AsSpan(), Matching(other).AsSpan());

    /// <summary>Not public: a script block written with $_ would see no element, and give zeros.</summary>
    internal NdArray Map(Func<double, double> formula)
    {
        var result = Clone();
        foreach (ref double value in result.AsSpan())
        {
            value = formula(value);
        }

        return result;
    }

    private static NdArray Zip(NdArray left, NdArray right, Binary operation)
    {
        var (large, small) = right.Length > left.Length ? (right, left) : (left, right);
        if (small.Shape.Planes > 1 || new Layout(small.Shape).Plane != new Layout(large.Shape).Plane)
        {
            left.Matching(right);
        }

        var result = new NdArray(large.Shape);
        for (int p = 0; p < result.Shape.Planes; p++)
        {
            operation(left.Plane(p % left.Shape.Planes), right.Plane(p % right.Shape.Planes), result.Plane(p));
        }

        return result;
    }

    private NdArray Matching(NdArray other) => other.Shape == Shape
        ? other
        : throw new ArgumentException($"The arrays are {Shape} and {other.Shape}. Give them the same shape.");
}
