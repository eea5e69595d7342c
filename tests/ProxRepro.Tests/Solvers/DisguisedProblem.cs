namespace ProxRepro.Tests;

/// <summary>
/// A <see cref="RandomProblem"/> in other units. Its rows, its columns, the origin and the start are each changed, or
/// not, by up to 1e8: in one entry, in all alike, or in each by its own factor. The solutions stay the same.
/// </summary>
internal sealed class DisguisedProblem
{
    private readonly Random random;
    private readonly RandomProblem example;
    private readonly NdArray columns, offset;
    private readonly Problem plain;

    public DisguisedProblem(int seed)
    {
        (random, example) = (new Random(~seed), new RandomProblem(seed));
        var (shape, scale) = (example.Problem.Shape, example.Scale);
        bool Sometimes() => random.Next(2) == 0;
        var (hasRows, hasColumns) = (Sometimes(), Sometimes());

        // The new unknown is columns·(x + offset).
        columns = hasColumns ? Factors(shape, Sometimes() ? 8 : -8) : NdArray.Filled(shape, 1);
        offset = Sometimes() ? scale * Factors(shape, 8) : new NdArray(shape);
        Start = Sometimes() ? Times(Times(scale * Factors(shape, 8), Arrays.Random(shape, seed)), columns) : null;
        (plain, Problem) = (example.Problem, new Problem(shape));
        if (plain.Function is { } f)
        {
            Problem = hasColumns ? Add(f, new Identity(shape), 1) : new Problem(shape, f.Translated(offset));
        }

        foreach (var term in plain.Terms)
        {
            Problem = Add(term.Function, term.Operator, hasRows ? Math.Pow(1e8, (2 * random.NextDouble()) - 1) : 1);
        }

        // Single rows can change their units only in a term that has a weight or a bound for each.
        if (hasRows)
        {
            var op = example.Operator();
            NdArray rows = Factors(op.OutputShape, Sometimes() ? 8 : -8), seen = op.Apply(example.Hidden);
            NdArray margin = NdArray.Filled(rows.Shape, scale / 4), weights = margin * (example.Size / scale / scale);
            bool isHard = Sometimes();
            ConvexFunction In(NdArray units) => isHard
                ? new Indicator(new Box(Times(seen - margin, units), Times(seen + margin, units)))
                : Penalty.L1(1, Times(weights, units, -1)).Translated(Times(seen, units));
            plain = plain.Add(In(NdArray.Filled(rows.Shape, 1)), op);
            Problem = Add(In(rows), new Diagonal(rows) * op, 1);
        }

        Problem Add(ConvexFunction g, LinearOperator op, double factor)
        {
            var scaled = factor == 1 ? op : factor * op;
            return Problem.Add(
                g.Dilated(1 / factor).Translated(scaled.Apply(offset)),
                hasColumns ? scaled * new Diagonal(Times(NdArray.Filled(shape, 1), columns, -1)) : scaled);
        }
    }

    public Problem Problem { get; private set; }

    public NdArray? Start { get; }

    /// <summary>
    /// How far a point is from a solution of the plain problem: its excess over the least objective, or the distance
    /// to a constraint, relative to the problem's own sizes.
    /// </summary>
    public double Error(NdArray solution)
    {
        var x = Times(solution, columns, -1) - offset;
        var best = SolvePlain();
        Term[] terms = [.. plain.LeadingTerm, .. plain.Terms];
        double objective = terms.Where(t => !t.Function.IsIndicator).Sum(t => t.Function.Value(t.Operator.Apply(x)));
        double Distance(Term term) => term.Function.IsIndicator
            ? term.Function.Set!.Distance(term.Operator.Apply(x)) / (example.Scale * Math.Sqrt(x.Length))
            : 0;
        return Math.Max(terms.Max(Distance), (objective - best.Objective) / (best.Objective + (0.1 * example.Size)));
    }

    private static NdArray Times(NdArray a, NdArray b, int power = 1) =>
        new(a.Shape, [.. a.ToArray().Zip(b.ToArray(), (x, y) => x * Math.Pow(y, power))]);

    /// <summary>On a few problems Auto stalls short of this tolerance, and fixed steps finish the solve.</summary>
    private SolverResult SolvePlain()
    {
        var options = new SolverOptions { Tolerance = 1e-9, MaxIterations = 5000 };
        var auto = Solver.Solve(plain, options);
        return auto.Converged ? auto : Reference.Solve(
            plain, options with { Algorithm = Algorithm.PrimalDual, Activation = Activation.Split, Resume = auto });
    }

    private NdArray Factors(Shape shape, double mostDigits)
    {
        var (kind, one) = (random.Next(3), random.Next(shape.Length));
        double largest = Math.Pow(10, mostDigits * Math.Min(1, 1.5 * random.NextDouble()));
        return new(shape, [.. Enumerable.Range(0, shape.Length).Select(k =>
            kind == 0 ? (k == one ? largest : 1) : kind == 1 ? largest : Math.Pow(largest, random.NextDouble()))]);
    }
}
