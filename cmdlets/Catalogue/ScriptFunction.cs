using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>A function made of script blocks.</summary>
internal sealed class ScriptFunction : CustomFunction
{
    private readonly ScriptBlock value;
    private readonly ScriptBlock? prox;
    private readonly ScriptBlock? gradient;

    public ScriptFunction(Shape? shape, ScriptBlock value, ScriptBlock? prox, ScriptBlock? gradient, double? lipschitz)
        : base(shape, lipschitz)
    {
        if ((prox ?? gradient) is null || (gradient is null) != (lipschitz is null))
        {
            throw new ArgumentException("Give -Prox, or both -Gradient and -Lipschitz, or all three.");
        }

        (this.value, this.prox, this.gradient) = (value, prox, gradient);
    }

    internal override bool HasOnlyGradient => prox is null;

    protected override double ComputeValue(ReadOnlySpan<double> x, Shape shape)
    {
        Span<double> result = [0];
        value.Fill("Value", new NdArray(shape, x), result);
        return result[0];
    }

    protected override void ComputeGradient(ReadOnlySpan<double> x, Shape shape, Span<double> result) =>
        gradient!.Fill("Gradient", new NdArray(shape, x), result);

    protected override void ComputeProx(ReadOnlySpan<double> x, Shape shape, double gamma, Span<double> result)
    {
        if (prox is null)
        {
            base.ComputeProx(x, shape, gamma, result);
        }
        else
        {
            prox.Fill("Prox", new NdArray(shape, x), result, gamma);
        }
    }
}
