namespace ProxRepro.Problems;

/// <summary>The rules that turn a stated problem into the form that an algorithm takes.</summary>
internal static class Rewriting
{
    public static ActiveProblem Activate(Problem problem, Activation activation) => new(
        problem.Shape,
        problem.Function ?? ZeroFunction.Instance,
        problem.Terms.Select(term => Activate(term, activation)));

    public static Activation Choice(Term term, Activation overall) =>
        term.Activation == Activation.Auto ? overall : term.Activation;

    public static ActiveTerm Activate(Term term, Activation overall)
    {
        var (g, op, choice) = (term.Function, term.Operator, Choice(term, overall));
        bool byGradient = choice == Activation.Gradient || (choice == Activation.Auto && g.HasOnlyGradient);
        var split = new ActiveTerm(term, g, op, byGradient && g.Lipschitz is not null);
        if (op is Identity || choice is Activation.Split || split.ByGradient)
        {
            return split;
        }

        // Unless asked to, fold a squared error only where its prox costs no more than its gradient.
        ConvexFunction? folded =
            op.TightBound is not null ? new TightComposition(g, op)
            : g.AsSquaredError is not null
                && (choice == Activation.Proximal || op.HasCirculantGram || op.HasDiagonalGram)
                ? SumOfSquares([split])
            : null;
        return folded is null ? split : new ActiveTerm(term, folded, new Identity(op.InputShape), false);
    }

    public static bool IsSumOfSquares(Term term) =>
        term.Function.AsSquaredError is not null || (term.Function is LeastSquares && term.Operator is Identity);

    /// <summary>One function for several terms that are each <see cref="IsSumOfSquares"/>.</summary>
    public static LeastSquares SumOfSquares(IEnumerable<ActiveTerm> terms) => new(
        terms.Select(term => term.Source).SelectMany(term => term.Function.AsSquaredError is var (weight, target)
            ? [(weight, term.Operator, target)]
            : ((LeastSquares)term.Function).Parts));

    /// <summary>f + g, if that has a known prox; otherwise null.</summary>
    public static ConvexFunction? Merge(ConvexFunction f, ConvexFunction g) =>
        f is ZeroFunction ? g
        : !f.IsSeparable || !g.IsSeparable ? null
        : f.IsIndicator && !g.IsIndicator ? new Confined(g, f)
        : g.IsIndicator && !f.IsIndicator ? new Confined(f, g)
        : null;

    /// <summary>Moves into f each of the chosen proximal terms for which the sum has a known prox.</summary>
    public static ActiveProblem Absorb(ActiveProblem problem, Func<ActiveTerm, bool> chosen)
    {
        var (f, left) = (problem.F, new List<ActiveTerm>());
        foreach (var term in problem.Terms)
        {
            if (term is { ByGradient: false, Operator: Identity } && chosen(term)
                && Merge(f, term.Function) is { } merged)
            {
                f = merged;
            }
            else
            {
                left.Add(term);
            }
        }

        return new ActiveProblem(problem.Shape, f, left);
    }

    /// <summary>f + h, with every term that is left used through its gradient. An error names the algorithm.</summary>
    public static ActiveProblem ForGradientSteps(Problem problem, Activation activation, Enum algorithm)
    {
        var stated = Activate(problem, activation == Activation.Auto ? Activation.Gradient : activation);
        var active = Absorb(stated, _ => true);
        return active.Proximal is [var term, ..]
            ? throw new ArgumentException(
                $"{algorithm} takes one prox and gradients for the rest, but {term} "
                + (term.Function.Lipschitz is null ? "is not smooth" : "is activated by its prox")
                + " and cannot be merged with f. Use Auto, PrimalDual, ForwardBackwardForward or Projective.")
            : active;
    }

    /// <summary>
    /// f and at most <paramref name="most"/> further functions of x itself, all used through their prox. An error names
    /// the algorithm.
    /// </summary>
    public static ActiveProblem ForProximalSteps(Problem problem, Activation activation, Enum algorithm, int most)
    {
        var active = Activate(problem, activation == Activation.Auto ? Activation.Proximal : activation);
        ActiveTerm[] squares =
            [.. active.Proximal.Where(term => term.Operator is Identity && IsSumOfSquares(term.Source))];
        var terms = squares.Length < 2
            ? active.Terms
            : [.. active.Terms.Except(squares), squares[0] with { Function = SumOfSquares(squares) }];

        // The last term stays apart if it may: it is the g of f + g, and usually the data term.
        active = Absorb(new ActiveProblem(active.Shape, active.F, terms), term => most == 0 || term != terms[^1]);
        var misfit = active.Terms.FirstOrDefault(term => term.ByGradient || term.Operator is not Identity)
            ?? active.Terms.ElementAtOrDefault(most);
        return misfit is null ? active : throw new ArgumentException(
            $"{algorithm} takes the prox of {(most == 0 ? "one function" : "two functions")} of x, but {misfit} "
            + (misfit.ByGradient ? "is activated by its gradient"
                : misfit.Operator is Identity ? "is one too many" : "has an operator that is not folded in")
            + ". Use Auto, PrimalDual, ForwardBackwardForward or Projective.");
    }
}
