using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;
using ProxRepro.Engine.Formulas;

namespace ProxRepro.Benchmarks;

/// <summary>
/// The building blocks of an iteration, against one library pass that reads two arrays and writes a third.
/// </summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private Action release = null!;
    private NdArray[] arrays = [];
    private CompiledProgram sum = null!, dot = null!, threshold = null!, variation = null!, filter = null!;
    private CompiledProgram sparse = null!;

    [Params(128, 512)]
    public int Side { get; set; }

    [GlobalSetup]
    public void Compile()
    {
        var graph = new Graph(expectedRuns: int.MaxValue);
        release = graph.Dispose;
        var shape = new Shape(Side, Side);
        arrays = [Probes.Noise(shape), Probes.Noise(shape), new(shape)];
        var layout = new Layout(shape);
        Variable first = new(graph, layout), second = new(graph, layout), result = new(graph, layout);
        graph.Assign(first.Becomes(graph.Constant(arrays[0])), second.Becomes(graph.Constant(arrays[1])));
        var (x, y, d) = (first.Value, second.Value, new ImageGradient(shape));
        CompiledProgram Store(Signal value) => graph.Compile([result.Becomes(value)]).Fused();

        sum = Store(x + (0.5 * y));
        dot = graph.Compile([], x.Dot(y)).Fused();
        threshold = Store(new Box(0, 1).Project(Penalty.L1().Prox(x - (0.5 * y), 0.1)));
        variation = Store(d.Adjoint(Penalty.HuberMixedNorm(0.1).Gradient(d.Apply(x))));
        filter = Store(new Convolution(NdArray.Filled(new Shape(5, 5), 0.04), shape).Apply(x));
        sparse = Store(new SpaceVaryingBlur((arrays[0] + NdArray.Filled(shape, 1)) * 0.5).Apply(x));
    }

    [Benchmark(Baseline = true)]
    public void LibraryMultiplyAdd() =>
        TensorPrimitives.MultiplyAdd(arrays[1].AsSpan(), 0.5, arrays[0].AsSpan(), arrays[2].AsSpan());

    [Benchmark]
    public void MultiplyAdd() => sum.Run();

    [Benchmark]
    public void InnerProduct() => dot.Run();

    [Benchmark]
    public void StepThresholdAndClamp() => threshold.Run();

    [Benchmark]
    public void HuberVariationGradient() => variation.Run();

    [Benchmark]
    public void ConvolutionByTransforms() => filter.Run();

    [Benchmark]
    public void SpaceVaryingBlurProduct() => sparse.Run();

    [GlobalCleanup]
    public void Release() => release();
}
