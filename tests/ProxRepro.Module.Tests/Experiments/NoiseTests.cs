using ProxRepro.Imaging;

namespace ProxRepro.Module.Tests.Experiments;

public class NoiseTests
{
    [Test]
    public void UniformValuesAreThoseOfSplitMix64()
    {
        ulong[] known = [6457827717110365317, 3203168211198807973, 9817491932198370423];
        Assert.That(
            new SeededRandom(1234567).Uniform(new Shape(3)).ToArray(),
            Is.EqualTo(known.Select(bits => (bits >> 11) / Math.Pow(2, 53))));
    }

    [Test]
    public void NormalValuesFollowThePolarMethod()
    {
        var expected = new SeededRandom(3).Uniform(new Shape(4000)).ToArray().Select(u => (2 * u) - 1).Chunk(2)
            .Select(pair => (U: pair[0], S: (pair[0] * pair[0]) + (pair[1] * pair[1]))).Where(point => point.S < 1)
            .Select(point => point.U * Math.Sqrt(-2 * Math.Log(point.S) / point.S)).Take(1000);
        Assert.That(new SeededRandom(3).Normal(new Shape(1000)).ToArray(), Is.EqualTo(expected).Within(1e-14));
    }

    [Test]
    public void NormalValuesHaveGaussianMoments()
    {
        double[] values = new SeededRandom(1).Normal(new Shape(200_000)).ToArray();
        double Moment(int order) => values.Average(value => Math.Pow(value, order));
        Assert.That(Moment(1), Is.Zero.Within(0.01));
        Assert.That(Moment(2), Is.EqualTo(1).Within(0.01));
        Assert.That(Moment(4), Is.EqualTo(3).Within(0.1));
    }

    [Test]
    public void ChoosesDistinctSortedItems() =>
        Assert.That(new SeededRandom(1).Choose(39, 96), Has.Length.EqualTo(39).And.Unique.And.Ordered);

    [Test]
    public void NoiseHasExactlyTheRatioAndStaysInsideTheMask()
    {
        using var session = new ModuleSession();
        var noise = session.Run<NdArray>("""
            $x = [ProxRepro.NdArray]::Filled([ProxRepro.Shape]::new(3, 4), 10)
            ($x | Add-ProxNoise -Snr 20 -Seed 4 -Mask (New-ProxMask $x -Row 0, 2 -Column 1)) - $x
            """);
        Assert.That(noise.Norm(), Is.EqualTo(Math.Sqrt(12)).Within(1e-12));
        Assert.That(string.Concat(noise.ToArray().Select(value => value == 0 ? '.' : '#')), Is.EqualTo(".#.......#.."));
    }

    [TestCase("Add-ProxNoise 0, 0 -Snr 20", "not all zero")]
    [TestCase("Add-ProxNoise 1, 2 -Deviation -1", "0 or more")]
    [TestCase("Add-ProxNoise 1, 2 -Deviation 1 -Mask 1, 1, 1", "same shape")]
    [TestCase("New-ProxMask 1, 2 -Column 2", "no column 2")]
    public void BadInputNamesTheCause(string script, string message)
    {
        using var session = new ModuleSession();
        Assert.That(session.Fail(script), Does.Contain(message));
    }
}
