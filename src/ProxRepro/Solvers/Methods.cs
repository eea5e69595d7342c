using ProxRepro.Engine;
using ProxRepro.Problems;
using ProxRepro.Transforms;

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

    public static Method Create(Graph graph, Problem problem, SolverOptions options)
    {
        var start = options.Start is null
            ? graph.Zero(problem.Shape)
            : graph.Constant(Require.FiniteCopy(options.Start, "The start"));
        Require.SameShape(start.Shape, problem.Shape, "The start");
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
                Algorithm.Auto => new AdaptivePrimalDual(form, start, plan!),
                Algorithm.PrimalDual => new PrimalDual(form, start, book),
                Algorithm.Projective => new Projective(form, start, book),
                Algorithm.ProximalPoint => new ProximalPoint(form, start, book),
                _ => throw new ArgumentException($"{options.Algorithm} is not an algorithm."),
            };
            book.RejectUnused();
            return method;
        }

        // Whether duals kept as spectra save transforms depends on the algorithm and the terms, so count both ways.
        return active.Terms.Any(term => term.FitsSpectrum)
            ? new[] { Build(active), Build(active.WithSpectralDuals()) }.MinBy(CountTransforms)!
            : Build(active);
    }

    private static int CountTransforms(Method method)
    {
        var seen = new HashSet<Node>();
        int Count(Node node) => node.Pace == Pace.EveryRun && seen.Add(node)
            ? (node.Operation is FourierTransform ? 1 : 0) + node.Dependencies.Sum(Count)
            : 0;
        return method.Iteration.Updates.Sum(update => Count(update.Source));
    }
}
