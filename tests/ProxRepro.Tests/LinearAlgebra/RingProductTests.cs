using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro.Tests;

public class RingProductTests
{
    [TestCase(1, 1, 32, 0.1)]
    [TestCase(1, 37, 45, 1)]
    [TestCase(3, 5, 33, 1)]
    [TestCase(2, 18, 70, 4)]
    public void AVaryingBlurMultipliesAsItsMatrixDoes(int planes, int rows, int columns, double widest)
    {
        var (shape, random) = (new Shape(planes, rows, columns), new Random(1));
        var sigma = new NdArray(
            shape, [.. Enumerable.Range(0, shape.Length).Select(_ => widest * random.NextDouble())]);
        var (blur, x) = (new SpaceVaryingBlur(sigma), Arrays.Random(shape, 2));
        var plain = new SparseOperator(shape, shape, blur.ToMatrix());
        Assert.That(RingProduct.TryCreate(blur.ToMatrix(), shape), Is.Not.Null);
        Arrays.AssertClose(blur.Apply(x), plain.Apply(x), 1e-14);
        Arrays.AssertClose(blur.Adjoint(x), plain.Adjoint(x), 1e-14);
    }

    [Test]
    public void OneWidePixelKeepsTheSparseForm()
    {
        var sigma = NdArray.Filled(new Shape(40, 40), 0.5);
        sigma[20, 20] = 5;
        Assert.That(RingProduct.TryCreate(new SpaceVaryingBlur(sigma).ToMatrix(), sigma.Shape), Is.Null);
    }
}
