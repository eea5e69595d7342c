using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// The residuals of <see cref="NormwiseResidual"/>, with each entry divided by a scale of its own, so that one large
/// entry, an offset or a distant start cannot hide an error elsewhere. An estimate of each entry's rounding error is
/// subtracted first.
/// </summary>
/// <remarks>
/// <para>
/// Entry j of the dual residual is divided by G_j = Σ_k (|L_k*||b_k*|)_j, the size of its summands. A primal residual
/// La − b is divided by |L|ℓ. The length ℓ_j is the size of a_j, but at most the distance over which that unknown
/// changes the objective by 1/n of its size, for n unknowns. Products with |L| are estimated by random probes.
/// </para>
/// <para>
/// The model is the componentwise backward error |r|/(|A||x| + |b|) of a linear system (Oettli and Prager, Numer.
/// Math. 6, 1964). The lengths and the rounding estimates are this library's own heuristics.
/// </para>
/// </remarks>
internal sealed class ComponentwiseResidual
{
    /// <summary>
    /// Up to this many unknowns (32×32), a problem is small: each entry is judged on its own scale. A larger one is
    /// treated as an image, whose entries share a unit, and for which that strictness would cost many iterations.
    /// </summary>
    public const int MaxSmallSize = 1024;

    /// <summary>
    /// The result is divided by one of these, because componentwise ratios are larger than normwise ones at the same
    /// accuracy. Larger values stop sooner, and let larger errors pass in single entries.
    /// </summary>
    private const double SmallProblemSlack = 3, LargeProblemSlack = 10;

    /// <summary>
    /// A relative error below tolerance^2.5 is treated as rounding. At the default of 1e-6 that is below true rounding,
    /// so it only lets a looser tolerance stop sooner on quantities that tend to 0.
    /// </summary>
    private const double NegligibleExponent = 2.5;

    /// <summary>
    /// The weight of |x_0| in the rounding error of x. It gives a solution at 0 some scale, and is small so that a
    /// distant start does not loosen the test.
    /// </summary>
    private const double StartWeight = 1e-8;

    /// <summary>
    /// In single precision, the rounding error allowed in x is at most this fraction of its spread: the default
    /// accuracy of −80 dB. Digits lost to a large offset then prevent convergence, since doubles would keep them.
    /// </summary>
    private const double MaxSingleRoundingError = 1e-4;

    /// <summary>
    /// Where no term gives the objective a scale, as in a linear program, the size of x may be mostly offset, so only
    /// this fraction of it counts. At the default tolerance, constraints must then hold nearly to rounding.
    /// </summary>
    private const double LengthWithoutObjective = 1e-7;

    /// <summary>
    /// A subgradient above this multiple of its own rounding error is significant. Where one acts, the rounding allowed
    /// for is at most the inverse fraction of it, so that the rounding of another term cannot mask it.
    /// </summary>
    private const double SignificanceRatio = 1e3;

    /// <summary>A safety factor on the rounding of the dual residual. Floats have no digits to spare for it.</summary>
    private const double DoubleRoundingMargin = 100;

    /// <summary>
    /// The rounding in a prox's argument Lx + v/σ counts for at most this multiple of that in Lx. More would come from
    /// a step σ that is far too short, which must not make a run look converged.
    /// </summary>
    private const double MaxArgumentErrorRatio = 100;

    private readonly Signal a;
    private readonly int count;
    private readonly bool isSmall, hasEntries;
    private readonly Input objectiveScale;
    private readonly Scalar residual;
    private readonly CompiledProgram program;

    /// <param name="terms">The terms, with f first.</param>
    /// <param name="start">x_0 of the first run, which may be the only scale available if the solution is 0.</param>
    /// <param name="tolerance">The solver's tolerance.</param>
    public ComponentwiseResidual(TermIterate[] terms, Signal start, double tolerance)
    {
        (a, count) = (terms[0].MappedPoint, start.Shape.Length);
        (isSmall, objectiveScale) = (count <= MaxSmallSize, a.Graph.Input(0, Pace.EveryRun));
        var squares = terms.SelectMany(term => term.LeastSquaresParts).ToArray();
        hasEntries = terms.Concat(squares).Any(term => term.Operator.HasEntries);
        double roundoff = Math.Max(Rounding.Of(a.Graph), Math.Pow(tolerance, NegligibleExponent));

        // G_j, and the variation G_j|a_j|: to first order, how much of the objective depends on unknown j.
        TermIterate[] acting = [.. terms.Where(term => !term.Pair.Slope.IsZero), .. squares];
        Signal SumOfSizes(Func<TermIterate, Signal> dual, bool onlySmooth = false) => a.Graph.Sum(
            a.Shape,
            acting.Where(t => !onlySmooth || t.Function.Lipschitz > 0).Select(t => AbsAdjoint(t.Operator, dual(t))));
        var gradientScale = SumOfSizes(term => term.Pair.Slope);
        var variation = gradientScale.Times(a.Abs());
        var (objectivePerUnknown, meanVariation) = (objectiveScale.Value / count, variation.Sum() / count);
        var rmsGradient = RootMeanSquare(gradientScale);

        // An unknown near 0 takes the typical size of the others or, if less, the size that gives a typical variation.
        var size = a.Abs() + SoftMin(a.Filled(Typical(a)), Typical(variation), gradientScale);

        // The rounding error of a: relative to each size that went into it, and then passed through prox f.
        var roundingError = roundoff * (a.Abs() + SoftMin(a.Filled(RootMeanSquare(a)), meanVariation, gradientScale)
            + (StartWeight * start.Abs()) + (objectivePerUnknown * gradientScale.Plus(rmsGradient).Inverse()));
        roundingError += (Perturbed(terms[0], roundingError).Point - a).Abs();
        roundingError = a.Graph.IsSingle
            ? roundingError.AtMost(a.Filled(MaxSingleRoundingError * Typical(a, centred: true)).Or(roundingError.Max()))
            : roundingError;

        // How far that error moves each subgradient, by a finite difference: far at a kink, and not at all where g is
        // affine. For the smooth terms, the quotient estimates the diagonal of the Hessian.
        var sensitivity = acting.ToDictionary(
            term => term, term => Perturbed(term, AbsApply(term.Operator, roundingError)).Slope - term.Pair.Slope);
        var curvature = SumOfSizes(term => sensitivity[term], onlySmooth: true).Over(roundingError);

        // ℓ_j is about the root of G_j ℓ + curvature·ℓ² = objectivePerUnknown, and at most the size of a_j.
        var length = terms.Any(term => term.SetsObjectiveScale)
            ? SoftMin(size, objectivePerUnknown, gradientScale + (objectivePerUnknown * curvature).Sqrt())
            : isSmall ? LengthWithoutObjective * size
            : size.AtMost(a.Filled(Typical(a, centred: true))) + (LengthWithoutObjective * size);

        // The primal residuals.
        List<Scalar> errors = [.. terms.Where(term => term.IsSplit).Select(term => RelativeError(
            term.MappedPoint - term.Pair.Point,
            ArgumentError(term, RowScales(term, AbsApply(term.Operator, roundingError))),
            RowScales(term, AbsApply(term.Operator, length))))];

        // At a kink, b* may be far smaller than the slopes on either side, so compare g(La) with g(b) as well.
        foreach (var term in terms.Where(term => term.IsSplit && term.Function.IsKinked))
        {
            var (b, errorSizes) = (term.Pair.Point, ArgumentError(term, AbsApply(term.Operator, roundingError)));
            Scalar ValueChange(Signal at) => (term.Function.Value(at) - term.Function.Value(b)).Abs();
            var excess = ValueChange(term.MappedPoint) - ValueChange(b + errorSizes.Times(Probes.Like(b, 1)[0]));
            errors.Add(Scalar.Zip(excess, objectiveScale.Value, static (e, all) => e > 0 ? e / Math.Max(e, all) : 0));
        }

        // The dual residual.
        if (TermIterate.NeedStationarity(terms))
        {
            var gradientError = SumOfSizes(term => sensitivity[term]);
            var significant = SumOfSizes(term => term.Pair.Slope.Above(SignificanceRatio * sensitivity[term].Abs()));
            double margin = a.Graph.IsSingle ? 1 : DoubleRoundingMargin;
            var allowed = gradientError.AtMost((significant / SignificanceRatio).Or(gradientError.Max()))
                + (margin * roundoff * SoftMin(a.Filled(rmsGradient), meanVariation, size));
            errors.Add(RelativeError(a.Graph.Sum(a.Shape, terms.Select(t => t.Subgradient)), allowed, gradientScale));
        }

        residual = errors.Aggregate((Scalar)0, Scalar.Max) / (isSmall ? SmallProblemSlack : LargeProblemSlack);
        program = a.Graph.Compile([], residual);
    }

    /// <summary>The residual of the point that the next iteration would find.</summary>
    /// <param name="scale"><see cref="NormwiseResidual.ObjectiveScale"/> at that point.</param>
    public double Measure(double scale)
    {
        objectiveScale.Set(scale);
        program.Run();
        return residual.Value;
    }

    private static Scalar RootMeanSquare(Signal x) => x.Norm() / Math.Sqrt(x.Shape.Length);

    /// <summary>1/(1/x + bottom/top): within a factor 2 of min(x, top/bottom), and safe for a bottom of 0.</summary>
    private static Signal SoftMin(Signal x, Scalar top, Signal bottom) => (top * x).Over(x.Times(bottom).Plus(top));

    /// <summary>The term's (b, b*) computed again, with errors of these sizes and random signs in Lx.</summary>
    private static Pair Perturbed(TermIterate term, Signal errors)
    {
        var (argument, map) = term.Pair.Origin!.Value;
        return map(argument + ArgumentError(term, errors).Times(Probes.Like(errors, 1)[0]));
    }

    /// <summary>The error in the argument of a prox: that in Lx, plus the rounding in adding the scaled dual.</summary>
    private static Signal ArgumentError(TermIterate term, Signal errors) => errors
        + (Rounding.Of(errors.Graph) * term.Pair.Origin!.Value.Argument.Abs()).AtMost(MaxArgumentErrorRatio * errors);

    /// <summary>
    /// The root mean square of (|error| − rounding)/scale, each clamped to [0, 1]. However long the array is, its worst
    /// entry counts at least as much as it would among <see cref="MaxSmallSize"/> entries.
    /// </summary>
    private static Scalar RelativeError(Signal error, Signal rounding, Signal scale)
    {
        var excess = (error.Abs() - rounding).AtLeast(error.Filled(0));
        var ratios = excess.Over(scale.AtLeast(excess));
        return Scalar.Max(RootMeanSquare(ratios), ratios.Max() / Math.Sqrt(MaxSmallSize));
    }

    private Scalar Typical(Signal x, bool centred = false) =>
        RobustScale.Of(x, isSmall ? RobustScale.Median : RobustScale.ImageQuantile, centred);

    /// <summary>
    /// Gives a zero row the typical scale. If the prox is not separable it mixes the rows' errors, so all get it added.
    /// </summary>
    private Signal RowScales(TermIterate term, Signal rows) =>
        term.Function.IsSeparable ? rows.Or(Typical(rows)) : rows.Plus(Typical(rows));

    /// <summary>An estimate of |L||sizes|.</summary>
    private Signal AbsApply(LinearOperator op, Signal sizes) => AbsProduct(op, op.Apply, sizes);

    /// <summary>An estimate of |L*||sizes|.</summary>
    private Signal AbsAdjoint(LinearOperator op, Signal sizes) => AbsProduct(op, op.Adjoint, sizes);

    /// <summary>If a large array's entries share a unit, the typical size is a floor, and one probe suffices.</summary>
    private Signal AbsProduct(LinearOperator op, Func<Signal, Signal> map, Signal sizes)
    {
        bool sharesUnit = !isSmall && !(op is Identity ? hasEntries : op.HasEntries);
        var product = op is Identity ? sizes.Abs() : Probes.Reach(map, sizes, sharesUnit ? 1 : Probes.Many);
        return sharesUnit ? product.Plus(Typical(product)) : product;
    }
}
