using ProxRepro.Engine.Formulas;

namespace ProxRepro;

/// <summary>
/// weight·Σ w_k ln(1 + exp(−x_k)), the loss of logistic regression. The x_k are margins: scores times labels of ±1.
/// </summary>
public sealed class LogisticLoss : ConvexFunction
{
    private readonly double weight;
    private readonly NdArray? weights;

    /// <summary>Creates the loss, with a weight w_k ≥ 0 for each element; null for ones.</summary>
    public LogisticLoss(double weight = 1, NdArray? weights = null)
    {
        this.weight = Require.Positive(weight, "The weight");
        this.weights = GroupWeights.Copy(weights);
        Lipschitz = weight * (weights?.Max() ?? 1) / 4;
    }

    /// <inheritdoc/>
    public override double? Lipschitz { get; }

    internal override bool IsSeparable => true;

    /// <inheritdoc/>
    public override string ToString() => $"{Require.Show(weight)} logistic loss";

    internal override Scalar Value(Signal x) => weight * x.Call(Sum);

    internal override Scalar ConjugateValue(Signal y) =>
        Membership.OfGap(y.Call(Overshoot), Lipschitz!.Value) + y.Call(Entropy);

    internal override Signal Gradient(Signal x) => weight * x.Call(Slopes, x.Shape);

    internal override Signal Prox(Signal x, Scalar gamma) => x - Pull(x, gamma);

    internal override Signal Pull(Signal x, Scalar gamma) => x.Call(Pulls, x.Shape, weight * gamma);

    internal override void CheckShape(Shape shape) => GroupWeights.Check(this, weights, shape.Length, shape);

    private static double Slope(double x) => -1 / (1 + Math.Exp(x));

    /// <summary>
    /// The root of p − x + γφ′(p), which is convex below 0 and concave above. So Newton's method never overshoots from
    /// a start between 0 and the root, and it ends when rounding stops its advance.
    /// </summary>
    private static double Root(double x, double gamma)
    {
        double side = x + (gamma / 2) > 0 ? 1 : -1, p = side > 0 ? Math.Max(0, x) : Math.Min(0, x + gamma), step;
        do
        {
            double slope = Slope(p);
            step = (x - p - (gamma * slope)) / (1 - (gamma * slope * (1 + slope)));
            p += step;
        }
        while (side * step > 1e-9 * (1 + Math.Abs(p)));
        return p;
    }

    private double Sum(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int k = 0; k < x.Length; k++)
        {
            // ln(1 + e) = 2 atanh(e/(2 + e)) keeps its digits for small e.
            double e = Math.Exp(-Math.Abs(x[k]));
            sum += (weights?[k] ?? 1) * (Math.Max(0, -x[k]) + (2 * Math.Atanh(e / (2 + e))));
        }

        return sum;
    }

    /// <summary>How far y lies outside the slopes, which run from −c to 0 for c = weight·w_k.</summary>
    private double Overshoot(ReadOnlySpan<double> y) =>
        y.ToArray().Select((slope, k) => Math.Max(slope, -slope - (weight * (weights?[k] ?? 1)))).Max();

    /// <summary>Σ u ln(u/c) over u = −y and u = c + y.</summary>
    private double Entropy(ReadOnlySpan<double> y) => y.ToArray().Select((slope, k) =>
    {
        double c = weight * (weights?[k] ?? 1);
        return new[] { -slope, c + slope }.Sum(u => u > 0 && u < c ? u * Math.Log(u / c) : 0);
    }).Sum();

    private void Slopes(ReadOnlySpan<double> x, double _, Span<double> result)
    {
        for (int k = 0; k < x.Length; k++)
        {
            result[k] = (weights?[k] ?? 1) * Slope(x[k]);
        }
    }

    private void Pulls(ReadOnlySpan<double> x, double gamma, Span<double> result)
    {
        for (int k = 0; k < x.Length; k++)
        {
            double step = gamma * (weights?[k] ?? 1);
            result[k] = step * Slope(Root(x[k], step));
        }
    }
}
