using System.Runtime.InteropServices;
using ProxRepro.Native;

namespace ProxRepro.Tests;

public class FftwSingleTests
{
    [Test]
    public void SinglePrecisionIsFoundWhereDoubleIs()
    {
        FftwTests.RequireFftw();
        Assume.That(FftwLibrary.HasSingle || Environment.GetEnvironmentVariable("CI") is not null, "It is missing.");
        Assert.That(NativeLibrary.TryGetExport(FftwLibrary.SingleHandle, "fftwf_execute_dft", out _));
    }

    [TestCase("none")]
    [TestCase("no such folder/libfftw3.so.3")]
    public void ItsAbsenceIsNoError(string setting) =>
        Assert.That(FftwLibrary.FindSingle(setting), Is.EqualTo((nint)0));
}
