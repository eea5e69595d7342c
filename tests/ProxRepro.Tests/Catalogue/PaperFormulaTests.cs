using static ProxRepro.Tests.Catalogue.Contract;

namespace ProxRepro.Tests.Catalogue;

/// <summary>The closed forms of section 2, typed in as printed, just below and just above each knee.</summary>
[TestFixture(0.01)]
[TestFixture(1.0)]
[TestFixture(100.0)]
internal sealed class PaperFormulaTests(double gamma)
{
    private const double Rho = 0.7, Epsilon = 0.4, Omega = 1.3, Beta = 2.5;

    private static readonly NdArray Outwards = NdArray.Vector(0.6, -0.8), Foot = 2 * Outwards;
    private static readonly Ball C = new(2);

    [Test]
    public void DistanceOfLemma1() => AssertProx(Penalty.Distance(C), [gamma], d => d > gamma ? d - gamma : 0);

    [Test]
    public void SmoothVapnikOfExample4() => AssertProx(
        new Penalty(Profile.HalfSquare.Insensitive(Epsilon), C),
        [Epsilon],
        d => d > Epsilon ? Epsilon + ((d - Epsilon) / (1 + gamma)) : d,
        d => d > Epsilon ? d - Epsilon : 0);

    [Test]
    public void HuberOfExample5() => AssertProx(
        new Penalty(Profile.Huber(Rho), C),
        [Rho, (gamma + 1) * Rho],
        d => d > (gamma + 1) * Rho ? d - (gamma * Rho) : d / (gamma + 1),
        d => d > Rho ? Rho : d);

    [Test]
    public void LogPenaltyOfExample6() => AssertProx(
        new Penalty(Profile.Log(Omega), C),
        [0.01 / Omega, 1, 100],
        d => -((gamma * Omega * Omega) + 1 - (Omega * d)
            - Math.Sqrt(Naive.Square((Omega * d) - (gamma * Omega * Omega) - 1) + (4 * Omega * d))) / (2 * Omega),
        d => Omega * Omega * d / (1 + (Omega * d)));

    [Test]
    public void CompositionOfExample7()
    {
        var m = new StackedOperator(new Identity(new(2)), 2 * new CosineTransform(new(2))).Transposed();
        var h = new TightComposition(new Penalty(Profile.Huber(Rho), C), m);
        const double Theta = 5;
        foreach (double d in Around([((gamma * Theta) + 1) * Rho]))
        {
            var x = 1 / Theta * m.Adjoint(Foot + (d * Outwards));
            double shrunk = Math.Max(d - (gamma * Theta * Rho), d / ((gamma * Theta) + 1));
            AssertClose(h.Prox(x, gamma), x - ((d - shrunk) / Theta * m.Adjoint(Outwards)), 1e-13 * (1 + d));
        }
    }

    [Test]
    public void GeneralisedHuberOfRemark15()
    {
        var h = new Indicator(C).EnvelopeComplement(Beta);
        foreach (var x in Around([2, 2 * (1 + (Beta * gamma))]).Select(size => size * Outwards))
        {
            var expected = x - (Beta * gamma * C.Project(1 / (1 + (Beta * gamma)) * x));
            AssertClose(h.Prox(x, gamma), expected, 1e-14 * x.Norm());
            AssertClose(h.Gradient(x), Beta * C.Project(x), 1e-14);
        }
    }

    private static IEnumerable<double> Around(double[] knees) =>
        knees.SelectMany(knee => new[] { knee * (1 - 1e-6), knee, knee * (1 + 1e-6) });

    /// <summary>A point at distance d from C moves to a new distance, and its gradient points outwards.</summary>
    private void AssertProx(Penalty h, double[] knees, Func<double, double> moved, Func<double, double>? slope = null)
    {
        foreach (double d in Around(knees).Append(0))
        {
            var x = Foot + (d * Outwards);
            AssertClose(h.Prox(x, gamma), Foot + (moved(d) * Outwards), 1e-13 * (1 + d + gamma), $"d = {d}");
            if (slope is not null)
            {
                AssertClose(h.Gradient(x), slope(d) * Outwards, 1e-13, $"d = {d}");
            }
        }
    }
}
