using ProxRepro.Native;

namespace ProxRepro.Tests;

public class FftwTests
{
    /// <summary>Fails in CI where FFTW is missing; elsewhere it skips, and says so.</summary>
    internal static void RequireFftw()
    {
        if (!FftwLibrary.IsAvailable)
        {
            string message = $"FFTW is missing, so its back end is not tested. {FftwLibrary.InstallHint}";
            Assert.That(Environment.GetEnvironmentVariable("CI"), Is.Null.Or.Empty, message);
            Assert.Ignore(message);
        }
    }

    [Test]
    public void NoneTurnsFftwOff() => Assert.That(FftwLibrary.Find("none"), Is.EqualTo((nint)0));

    [Test]
    public void AWrongPathIsAnErrorThatNamesTheVariable() => Assert.That(
        () => FftwLibrary.Find(typeof(FftwTests).Assembly.Location),
        Throws.TypeOf<FileNotFoundException>().With.Message.Contains("PROXREPRO_FFTW"));

    [Test]
    public void ManySizesCanBePlannedAtOnce()
    {
        RequireFftw();
        double[] errors = new double[150];
        Parallel.For(0, errors.Length, new ParallelOptions { MaxDegreeOfParallelism = 4 }, k =>
        {
            var x = Arrays.Random(new Shape(3 + (k % 13), 2 + k), k);
            errors[k] = (new Convolution(NdArray.Vector(1), x.Shape).Apply(x) - x).Norm() / x.Norm();
        });
        Assert.That(errors, Is.All.LessThan(1e-13));
    }
}
