using System.Numerics;
using static ProxRepro.Tests.Catalogue.Naive;

namespace ProxRepro.Tests.Catalogue;

/// <summary>A set, and a convex measure of violation that is 0 exactly on it and grows like the distance.</summary>
internal sealed record SetCase(ConvexSet Set, Func<double[], double> Violation);

/// <summary>Every set that the contracts run on.</summary>
internal static class SetCases
{
    public static Dictionary<string, Func<Draw, SetCase>> All { get; } = new()
    {
        ["Box"] = d => new(new Box(-0.3 * d.S, d.S), x => Sum(x, t => Plus(t - d.S) + Plus((-0.3 * d.S) - t))),
        ["Nonnegative"] = _ => new(Box.Nonnegative, x => Sum(x, t => Plus(-t))),
        ["Box of arrays"] = d =>
        {
            NdArray lower = d.Data(), upper = lower + d.Between(0, d.S);
            (lower[0], upper[1]) = (double.NegativeInfinity, double.PositiveInfinity);
            return new(new Box(lower, upper), x => Sum(x.Length, k => Plus(x[k] - upper[k]) + Plus(lower[k] - x[k])));
        },
        ["Ball"] = d => With(d.Data(), c => new(new Ball(d.S, c), x => Plus(Distance(x, c) - d.S))),
        ["Ball of radius 0"] = _ => new(new Ball(0), Norm),
        ["L1Ball"] = d => new(new L1Ball(d.S), x => Plus(Sum(x, Math.Abs) - d.S)),
        ["Simplex"] = d => new(new Simplex(d.S), x => Math.Abs(x.Sum() - d.S) + Sum(x, t => Plus(-t))),
        ["Point"] = d => With(d.Data(), y => new(new Singleton(y), x => Distance(x, y))),
        ["Sum"] = d => new(new Hyperplane(d.S), x => Math.Abs(x.Sum() - d.S)),
        ["Hyperplane"] = d => With(d.Between(1, 3), a => new(new Hyperplane(d.S, a), x => Math.Abs(Dot(x, a) - d.S))),
        ["HalfSpace"] = d => With(d.Between(-3, -1), a => new(new HalfSpace(d.S, a), x => Plus(Dot(x, a) - d.S))),
        ["Affine with a dependent row"] = d =>
        {
            NdArray a = d.Between(1, 2), b = d.Between(-2, 2), inside = d.Data();
            NdArray[] rows = a.Length > 2 ? [a, b, a - (3 * b)] : [a, 3 * a];
            var matrix = NdArray.FromRows([.. rows.Select(row => row.ToArray())]);
            return new(
                new AffineSet(matrix, NdArray.Vector([.. rows.Select(inside.Dot)]), d.Shape),
                x => Sum(rows.Length, k => Math.Abs(Dot(x, rows[k]) - inside.Dot(rows[k]))));
        },
        ["KnownFrequencies"] = d =>
        {
            var reference = d.Data();
            int count = d.Shape.Length > 2 ? 2 : 1;
            return new(
                new KnownFrequencies(reference, count),
                OverFrequencies(reference, count, (found, wanted) => (found - wanted).Magnitude));
        },
        ["KnownPhase"] = d => With(d.Data(), reference => new(
            new KnownPhase(Fourier.Phase(reference)),
            OverFrequencies(reference, 3, (found, wanted) =>
            {
                var turned = found * Complex.Conjugate(wanted) / wanted.Magnitude;
                return Math.Abs(turned.Imaginary) + Plus(-turned.Real);
            }))),
        ["Translated"] = d => With(d.Data(), c =>
            new(new L1Ball(d.S).Translated(c), x => Plus(Sum(x.Length, k => Math.Abs(x[k] - c[k])) - d.S))),
        ["Preimage"] = d => new(
            new Box(0, d.S).Preimage(2 * Sampling.Crop(d.Shape, 0, 0, 1, 1)),
            x => Sum(d.Shape.Planes, p => Plus(Math.Abs((2 * x[p * d.Shape.PlaneLength]) - (d.S / 2)) - (d.S / 2)))),
        ["Product"] = d =>
        {
            var space = new ProductSpace(new Shape(1), new Shape(d.Shape.Length - 1));
            var flatten = new Slice(d.Shape, 0, space.Shape, "Flatten");
            return new(
                new ProductSet(space, Box.Nonnegative, new Ball(d.S)).Preimage(flatten),
                x => Plus(-x[0]) + Plus(Norm(x[1..]) - d.S));
        },
        ["Custom"] = _ => new(new Constants(), x => Sum(x, t => Math.Abs(t - x[0]))),
    };

    private static SetCase With(NdArray data, Func<NdArray, SetCase> create) => create(data);

    private static Func<double[], double> OverFrequencies(
        NdArray reference, int count, Func<Complex, Complex, double> violation)
    {
        var shape = reference.Shape;
        var frequencies = (
            from p in Enumerable.Range(0, shape.Planes)
            from u in Enumerable.Range(0, Math.Min(count, shape.Rows))
            from v in Enumerable.Range(0, Math.Min(count, shape.Columns))
            select (p, u, v, wanted: Coefficient(reference.ToArray(), shape, p, u, v))).ToArray();
        return x => frequencies.Sum(k => violation(Coefficient(x, shape, k.p, k.u, k.v), k.wanted));
    }

    private sealed class Constants : CustomSet
    {
        protected override void ComputeProjection(ReadOnlySpan<double> x, Shape shape, Span<double> result) =>
            result.Fill(x.ToArray().Average());
    }
}
