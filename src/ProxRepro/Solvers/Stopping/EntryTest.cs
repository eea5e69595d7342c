using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// The optimality conditions entry by entry, on scales that do not change with the unit of a row or a column, an
/// offset or the start. The balance of unknown j is measured against the forces F_j that act on it. An error La − b is
/// measured against what L makes of the lengths ℓ_j: the size of a_j, but at most the distance over which the
/// objective changes by one unknown's share. Only rounding is excused.
/// </summary>
internal sealed class EntryTest
{
    /// <summary>Up to this many unknowns, none borrows its scale from the others.</summary>
    public const int MostSmall = 1024;

    /// <summary>An entry's own scale is smaller than the array's, so its error may be this much larger.</summary>
    private const double SmallSlack = 3, LargeSlack = 10;

    /// <summary>A force that is this many times its own rounding is real, and no other rounding may drown it.</summary>
    private const double Firm = 1e3;

    private readonly Signal a;
    private readonly int count;
    private readonly bool isSmall, hasEntries;
    private readonly Input worth;
    private readonly Scalar residual;
    private readonly CompiledProgram program;

    /// <param name="forces">The parts of the problem.</param>
    /// <param name="start">The first start, which may be the only scale that a solution at 0 leaves.</param>
    /// <param name="tolerance">What vanishes must fall to the power 2.5 of this, or to rounding.</param>
    public EntryTest(Force[] forces, Signal start, double tolerance)
    {
        (a, count) = (forces[0].Image, start.Shape.Length);
        (isSmall, worth) = (count <= MostSmall, a.Graph.Input(0, Pace.EveryRun));
        var squares = forces.SelectMany(force => force.Squares).ToArray();
        hasEntries = forces.Concat(squares).Any(force => force.Operator.HasEntries);
        double noise = Math.Max(Rounding.Of(a.Graph), Math.Pow(tolerance, 2.5));

        Force[] acting = [.. forces.Where(force => !force.Pair.Slope.IsZero), .. squares];
        Signal Total(Func<Force, Signal> each, bool onlySmooth = false) => a.Graph.Sum(
            a.Shape,
            acting.Where(force => !onlySmooth || force.Function.Lipschitz > 0).Select(f => Back(f.Operator, each(f))));
        var strength = Total(force => force.Pair.Slope);
        var work = strength.Times(a.Abs());
        var (share, meanWork, meanForce) = (worth.Value / count, work.Sum() / count, RootMeanSquare(strength));

        // An unknown near 0 takes its size from the others: directly, or by equal work F_j|a_j| if that gives less.
        var size = a.Abs() + Lesser(a.Filled(Usual(a)), Usual(work), strength);
        var blur = noise * (a.Abs() + Lesser(a.Filled(RootMeanSquare(a)), meanWork, strength) + (1e-8 * start.Abs())
            + (share * strength.Plus(meanForce).Inverse()));
        blur += (Shaken(forces[0], blur).Point - a).Abs();

        // What floats lose to a large offset or entry is no excuse, as doubles would keep it.
        blur = a.Graph.IsSingle ? blur.AtMost(a.Filled(1e-4 * Usual(a, centred: true)).Or(blur.Max())) : blur;

        // The rounding in a slope is found by trial: it is large at a kink, and 0 on a flat piece.
        var wobble = acting.ToDictionary(f => f, f => Shaken(f, Forth(f.Operator, blur)).Slope - f.Pair.Slope);
        var curvature = Total(force => wobble[force], onlySmooth: true).Over(blur);
        var length = forces.Any(force => force.HasValue)
            ? Lesser(size, share, strength + (share * curvature).Sqrt())
            : isSmall ? 1e-7 * size : size.AtMost(a.Filled(Usual(a, centred: true))) + (1e-7 * size);

        List<Scalar> errors = [.. forces.Where(force => force.IsSplit).Select(force => Excess(
            force.Image - force.Pair.Point,
            WithArgument(force, Shared(force, Forth(force.Operator, blur))),
            Shared(force, Forth(force.Operator, length))))];

        // At a kink the slope may be small, so that only the values show what the error costs.
        foreach (var force in forces.Where(force => force.IsSplit && force.Function.IsKinked))
        {
            var (b, errorSizes) = (force.Pair.Point, WithArgument(force, Forth(force.Operator, blur)));
            Scalar Gain(Signal at) => (force.Function.Value(at) - force.Function.Value(b)).Abs();
            var excess = Gain(force.Image) - Gain(b + errorSizes.Times(Probes.Like(b, 1)[0]));
            errors.Add(Scalar.Zip(excess, worth.Value, static (e, whole) => e > 0 ? e / Math.Max(e, whole) : 0));
        }

        if (Force.MustBalance(forces))
        {
            var slopeBlur = Total(force => wobble[force]);
            var firm = Total(force => force.Pair.Slope.Above(Firm * wobble[force].Abs()));
            var excused = slopeBlur.AtMost((firm / Firm).Or(slopeBlur.Max()))
                + ((a.Graph.IsSingle ? 1 : 100) * noise * Lesser(a.Filled(meanForce), meanWork, size));
            errors.Add(Excess(a.Graph.Sum(a.Shape, forces.Select(force => force.Pull)), excused, strength));
        }

        residual = errors.Aggregate((Scalar)0, Scalar.Max) / (isSmall ? SmallSlack : LargeSlack);
        program = a.Graph.Compile([], residual);
    }

    /// <summary>The residual of the point that the next iteration would find.</summary>
    /// <param name="objectiveWorth"><see cref="Optimality.Worth"/> at that point.</param>
    public double Measure(double objectiveWorth)
    {
        worth.Set(objectiveWorth);
        program.Run();
        return residual.Value;
    }

    private static Scalar RootMeanSquare(Signal x) => x.Norm() / Math.Sqrt(x.Shape.Length);

    /// <summary>About the lesser of x and top/bottom, where the bottom may be 0.</summary>
    private static Signal Lesser(Signal x, Scalar top, Signal bottom) => (top * x).Over(x.Times(bottom).Plus(top));

    /// <summary>A pair again, from an argument with errors of these sizes.</summary>
    private static Pair Shaken(Force force, Signal errors)
    {
        var (argument, map) = force.Pair.Origin!.Value;
        return map(argument + WithArgument(force, errors).Times(Probes.Like(errors, 1)[0]));
    }

    /// <summary>Errors in Lx, with those in adding a dual to it; but a step far too short is no excuse.</summary>
    private static Signal WithArgument(Force force, Signal errors) =>
        errors + (Rounding.Of(errors.Graph) * force.Pair.Origin!.Value.Argument.Abs()).AtMost(100 * errors);

    /// <summary>The mean relative error beyond rounding. No entry counts less than one of a small problem.</summary>
    private static Scalar Excess(Signal error, Signal rounding, Signal scale)
    {
        var excess = (error.Abs() - rounding).AtLeast(error.Filled(0));
        var ratios = excess.Over(scale.AtLeast(excess));
        return Scalar.Max(RootMeanSquare(ratios), ratios.Max() / Math.Sqrt(MostSmall));
    }

    private Scalar Usual(Signal x, bool centred = false) => Typical.Size(x, isSmall ? 0.5 : Typical.Most, centred);

    /// <summary>A zero row has no scale of its own, and a prox that mixes the entries mixes their errors too.</summary>
    private Signal Shared(Force force, Signal rows) =>
        force.Function.IsSeparable ? rows.Or(Usual(rows)) : rows.Plus(Usual(rows));

    private Signal Forth(LinearOperator op, Signal sizes) => Reach(op, op.Apply, sizes);

    private Signal Back(LinearOperator op, Signal sizes) => Reach(op, op.Adjoint, sizes);

    /// <summary>In a large array whose entries all have one unit, none has a scale far below the usual one.</summary>
    private Signal Reach(LinearOperator op, Func<Signal, Signal> map, Signal sizes)
    {
        bool isEven = !isSmall && !(op is Identity ? hasEntries : op.HasEntries);
        var reach = op is Identity ? sizes.Abs() : Probes.Reach(map, sizes, isEven ? 1 : Probes.Many);
        return isEven ? reach.Plus(Usual(reach)) : reach;
    }
}
