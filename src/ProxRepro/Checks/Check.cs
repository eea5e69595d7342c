namespace ProxRepro;

/// <summary>
/// Tests a function, set or operator at pseudo-random points, the same on every run. A failure shows a mistake; passing
/// makes one unlikely.
/// </summary>
public static class Check
{
    /// <summary>Tests that the value, the prox, the gradient and the Lipschitz constant agree.</summary>
    /// <param name="function">The function.</param>
    /// <param name="shape">The shape to test at; null for its own, or for 5 elements if it takes any.</param>
    /// <param name="scale">A typical size of an element. Points have a hundredth to a hundred times that.</param>
    public static CheckResult[] Function(ConvexFunction function, Shape? shape = null, double scale = 1) =>
        [.. new FunctionChecks(function, shape ?? function.Shape ?? new Shape(5), scale).Run()];

    /// <summary>Tests that the projection gives the nearest point of a convex set.</summary>
    /// <inheritdoc cref="Function" path="/param[@name='shape' or @name='scale']"/>
    public static CheckResult[] Set(ConvexSet set, Shape? shape = null, double scale = 1) =>
        Function(new Indicator(set), shape, scale);

    /// <summary>Tests linearity, the adjoint and the norm.</summary>
    public static CheckResult[] Operator(LinearOperator op) => [.. new OperatorChecks(op).Run()];

    /// <summary>An array with elements spread evenly between ±size.</summary>
    internal static NdArray Draw(Random random, Shape shape, double size)
    {
        var array = new NdArray(shape);
        foreach (ref double value in array.AsSpan())
        {
            value = size * ((2 * random.NextDouble()) - 1);
        }

        return array;
    }
}
