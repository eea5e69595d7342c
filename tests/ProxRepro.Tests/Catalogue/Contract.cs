using CsCheck;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Tests.Catalogue;

/// <summary>What the contracts share: the FFT back end, the awkward shapes and seeded trials.</summary>
internal abstract class Contract(bool managed)
{
    protected static readonly Shape[] Shapes = [new(1, 7), new(7, 1), new(17, 19), new(45, 45), new(3, 4, 6), new(5)];

    protected static readonly double[] Steps = [0.01, 0.1, 1, 10, 100];

    public static void AssertClose(NdArray actual, NdArray expected, double tolerance, string what = "")
    {
        Assert.That(actual.Shape, Is.EqualTo(expected.Shape), what);
        Assert.That((actual - expected).Norm(), Is.LessThanOrEqualTo(tolerance), what);
    }

    protected static void AssertPassed(IEnumerable<CheckResult> results) =>
        Assert.That(results.Where(result => !result.Passed), Is.Empty);

    /// <summary>A result is the same in a fresh array, in one full of NaN, and in the input itself.</summary>
    protected static void AssertWritesAnywhere(NdArray x, Func<NdArray, NdArray> fresh, Action<NdArray, NdArray> into)
    {
        NdArray input = x.Clone(), expected = fresh(input), dirty = NdArray.Filled(expected.Shape, double.NaN);
        into(input, dirty);
        AssertClose(input, x, 0, "The input changed.");
        AssertClose(dirty, expected, 0, "into NaN");
        if (x.Shape == expected.Shape)
        {
            into(input, input);
            AssertClose(input, expected, 0, "in place");
        }
    }

    /// <summary>Runs a trial at each shape. CsCheck fixes only its first sample, so each is seeded.</summary>
    protected void ForEach(IEnumerable<Shape> shapes, Action<Shape, uint> trial)
    {
        if (!managed)
        {
            FftwTests.RequireFftw();
        }

        foreach (var shape in shapes)
        {
            Gen.UInt.Uniform.Sample(
                seed =>
                {
                    Planner.ForceManaged = managed;
                    try
                    {
                        Assert.That(Planner.UsesFftw, Is.Not.EqualTo(managed));
                        trial(shape, seed);
                    }
                    finally
                    {
                        Planner.ForceManaged = false;
                    }
                },
                seed: new PCG(1, (ulong)shape.Length * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1,
                print: seed => $"shape {shape}, seed {seed}");
        }
    }
}
