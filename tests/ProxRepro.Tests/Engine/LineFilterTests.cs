using ProxRepro.Engine.Formulas;

namespace ProxRepro.Tests;

public class LineFilterTests
{
    private static readonly Shape[] Images = [new(7), new(7, 1), new(17, 19), new(2, 5, 700), new(90, 45)];
    private static readonly Shape[] Filters = [new(1, 1), new(1, 4), new(3, 1), new(2, 5), new(23, 64)];

    [Test]
    public void ASeparableKernelFiltersPixelsAsItsTransformDoes(
        [ValueSource(nameof(Images))] Shape image, [ValueSource(nameof(Filters))] Shape size, [Values] bool box)
    {
        NdArray down = Arrays.Random(new Shape(size.Rows), 1), across = Arrays.Random(new Shape(size.Columns), 2);
        down = box ? NdArray.Filled(down.Shape, 0.1) : down;
        var kernel = NdArray.FromRows([.. down.ToArray().Select(factor => (across * factor).ToArray())]);
        var (blur, x) = (new Convolution(kernel, image), Arrays.Random(image, 3));
        using var graph = new Graph { PrefersStencils = true };
        var direct = blur.Apply(graph.Constant(x));
        Assert.That(direct.IsSpectral, Is.False);
        Arrays.AssertClose(graph.Evaluate(direct), blur.Apply(x), 1e-13);
        Arrays.AssertClose(graph.Evaluate(blur.Adjoint(graph.Constant(x))), blur.Adjoint(x), 1e-13);
    }

    [Test]
    public void OtherKernelsAreLeftToTheTransform()
    {
        Assert.That(SeparableKernel.Factor(NdArray.FromRows([1, 2], [2, 4 + 1e-12])), Is.Null);
        Assert.That(SeparableKernel.Factor(NdArray.Filled(new Shape(65), 1)), Is.Null);
        Assert.That(SeparableKernel.Factor(new NdArray(new Shape(2, 2))), Is.Null);
    }
}
