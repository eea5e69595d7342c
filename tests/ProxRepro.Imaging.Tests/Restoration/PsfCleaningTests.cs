using static ProxRepro.Imaging.Tests.Fixture;
using static ProxRepro.Imaging.Tests.Scenes;

namespace ProxRepro.Imaging.Tests;

public sealed class PsfCleaningTests
{
    private static readonly Dictionary<string, Func<double, double, double>> Clean = new()
    {
        ["wings"] = (y, x) => Math.Pow(1 + (((y * y) + (x * x)) / 4), -1.5),
        ["rings"] = (y, x) => Math.Pow(Math.Sin(double.Hypot(y, x) + 1e-9), 2) / Math.Pow(double.Hypot(y, x) + 1e-9, 2),
        ["faint trail"] = (y, x) => Math.Exp(-((y * y) + (x * x)) / 2) + (y == x && Math.Abs(x) < 16 ? 0.004 : 0),
        ["cut short"] = (y, x) => Math.Exp(-((y * y) + (x * x)) / 300),
        ["box"] = (_, _) => 1,
        ["double image"] = (y, x) => y == x && Math.Abs(x) == 16 ? 1 : 0,
    };

    [TestCase(100, 0, 0, false)]
    [TestCase(100, 0.7, 3, false)]
    [TestCase(0, 0, 3, true)]
    [TestCase(-20, 0, 3, false)]
    public void TakesOffBackgroundAndNoise(double pedestal, double slope, double noise, bool isClipped)
    {
        var raw = Tabulate(new Shape(65, 65), (_, r, c) => Bead(r - 32, c - 32) + pedestal + (slope * (r - (0.5 * c))));
        raw = noise > 0 ? Noisy(raw, noise) : raw;
        var (psf, findings) = Prepare(isClipped ? Map(raw, value => Math.Max(Math.Round(value), 0)) : raw);

        Assert.That(psf.Shape.Rows, Is.LessThan(31));
        Assert.That(PsfMoments.Of(psf).Spread[1..], Is.All.EqualTo(2).Within(0.1));
        Assert.That(findings.Single(), Has.Property("IsWarning").False.And.Message.Contains("background"));
    }

    [Test]
    public void LeavesACleanPsf(
        [Values("wings", "rings", "faint trail", "cut short", "box", "double image")] string kind)
    {
        var given = Tabulate(new Shape(33, 33), (_, r, c) => Clean[kind](r - 16, c - 16));
        var (psf, findings) = Prepare(given);
        AssertEqual(psf, PointSpread.Normalize(given), 1e-15);
        Assert.That(findings, Is.Empty);
    }

    [Test]
    public void MovesAnOriginInTheCornerUnlessToldNotTo()
    {
        var wrapped = Tabulate(new Shape(64, 48), (_, r, c) => Bead(Math.Min(r, 64 - r), Math.Min(c, 48 - c)));
        var middle = Tabulate(new Shape(41, 41), (_, r, c) => Bead(r - 20, c - 20));
        AssertEqual(Prepare(wrapped).Psf, PointSpread.Normalize(middle), 1e-12);
        Assert.That(Prepare(wrapped, new() { Skip = AutomaticSteps.PsfCleaning }).Psf.Shape.Rows, Is.EqualTo(65));
    }

    [Test]
    public void WarnsOfASpotOffCentreAndCentresItIfAsked()
    {
        var given = Tabulate(new Shape(41, 41), (_, r, c) => Bead(r - 23, c - 18));
        var (kept, findings) = Prepare(given);
        Assert.That(PsfMoments.Of(kept).Offset, Is.EqualTo(new double[] { 0, 3, -2 }).Within(1e-3));
        Assert.That(findings.Single(), Has.Property("IsWarning").True.And.Message.Contains("`CenterPsf`"));

        (var centred, findings) = Prepare(given, new() { CenterPsf = true });
        Assert.That(PsfMoments.Of(centred).Offset, Is.All.EqualTo(0).Within(1e-3));
        Assert.That(findings.Single().IsWarning, Is.False);
    }

    private static double Bead(double down, double across) => 1000 * Math.Exp(-((down * down) + (across * across)) / 8);

    private static (NdArray Psf, List<Finding> Findings) Prepare(NdArray psf, RestorationOptions? options = null)
    {
        var findings = new List<Finding>();
        return (PsfPreparation.ForImage(psf, options ?? new(), findings), findings);
    }
}
