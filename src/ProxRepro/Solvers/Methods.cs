using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>From an algorithm's name to its form of the problem and its iteration.</summary>
internal static class Methods
{
    public static ActiveProblem Rewrite(Problem problem, Algorithm algorithm, Activation activation) => algorithm switch
    {
        Algorithm.ForwardBackward or Algorithm.InertialForwardBackward =>
            Rewriting.ForGradientSteps(problem, activation, algorithm),
        Algorithm.DouglasRachford => Rewriting.ForProximalSteps(problem, activation, algorithm, most: 1),
        Algorithm.ProximalPoint => Rewriting.ForProximalSteps(problem, activation, algorithm, most: 0),
        _ => Rewriting.Activate(problem, activation),
    };

    public static Method Create(Graph graph, Problem problem, SolverOptions options, Origin? origin = null)
    {
        var start = origin ?? new Origin(graph, problem, options);
        var plan = options.Algorithm == Algorithm.Auto ? new AutoPlan(graph, problem, options.Activation) : null;
        var active = plan?.Problem ?? Rewrite(problem, options.Algorithm, options.Activation);
        Method Build(ActiveProblem form)
        {
            var book = new StepBook(graph, options.Algorithm, options.Steps ?? new(), options.AllowUnsafeSteps);
            Method method = options.Algorithm switch
            {
                Algorithm.ForwardBackward => new ForwardBackward(form, start, book),
                Algorithm.InertialForwardBackward => new InertialForwardBackward(form, start, book),
                Algorithm.DouglasRachford => new DouglasRachford(form, start, book),
                Algorithm.ForwardBackwardForward => new ForwardBackwardForward(form, start, book),
                Algorithm.Auto => new AdaptivePrimalDual(form, start, plan!, options.FixedSteps),
                Algorithm.PrimalDual => new PrimalDual(form, start, book),
                Algorithm.Projective => new Projective(form, start, book),
                Algorithm.ProximalPoint => new ProximalPoint(form, start, book),
                _ => throw new ArgumentException($"{options.Algorithm} is not an algorithm."),
            };
            book.RejectUnused();
            return method;
        }

        // Which way saves most transforms depends on the algorithm and the terms, so record each and compare.
        var best = Build(active);
        if (FilteringCost(best) == 0)
        {
            return best;
        }

        if (active.Terms.Any(term => term.FitsSpectrum))
        {
            best = new[] { best, Build(active.WithSpectralDuals()) }.MinBy(FilteringCost)!;
        }

        graph.PrefersStencils = true;
        var direct = Build(active);
        graph.PrefersStencils = FilteringCost(direct) < FilteringCost(best);
        return graph.PrefersStencils ? direct : best;
    }

    /// <summary>The cost of an iteration's transforms and line filters, in multiply-adds per pixel.</summary>
    private static double FilteringCost(Method method)
    {
        var seen = new HashSet<Node>();
        double Total(Node node) => node.Pace == Pace.EveryRun && seen.Add(node)
            ? (node.Operation?.FilteringCost ?? 0) + node.Dependencies.Sum(Total)
            : 0;
        return method.Iteration.Updates.Sum(update => Total(update.Source));
    }
}
