using CsCheck;

namespace ProxRepro.Tests.Catalogue;

/// <summary>Seeded data for one trial: a shape, and the size S of its numbers.</summary>
internal sealed class Draw(Shape shape, double scale = 1, uint seed = 1)
{
    private static readonly Gen<double> Unit = Gen.Double.Unit;

    private readonly PCG random = new(seed, 0x853C49E6748FEA9B);

    public Shape Shape => shape;

    public double S => scale;

    /// <summary>Elements between ±S.</summary>
    public NdArray Data(Shape? other = null) => Between(-scale, scale, other);

    public NdArray Between(double low, double high, Shape? other = null) =>
        Naive.Tabulate(other ?? shape, (_, _, _) => low + ((high - low) * Next()));

    /// <summary>Zeros and ones, with a one first.</summary>
    public NdArray Bits(Shape? other = null)
    {
        var bits = Between(0, 2, other).Map(Math.Floor);
        bits[0] = 1;
        return bits;
    }

    public override string ToString() => $"shape {shape}, scale {scale}, seed {seed}";

    private double Next() => Unit.Generate(random, null, out _);
}
