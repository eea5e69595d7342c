using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>One iteration, as formulas of the current state.</summary>
/// <param name="Point">The variable that holds x_n.</param>
/// <param name="Updates">The next state.</param>
/// <param name="OfF">The pair on the graph of ∂f that the iteration finds.</param>
/// <param name="OfTerms">
/// Such a pair for each proximal term; with <paramref name="OfF"/>, it certifies optimality.
/// </param>
internal sealed record Iteration(Variable Point, Assignment[] Updates, Pair OfF, Func<IEnumerable<Pair>> OfTerms)
{
    /// <summary>Whether x_n is an output of prox f.</summary>
    public bool PointIsInDomain { get; init; } = true;
}

/// <summary>An algorithm applied to one problem: it states its iteration, and the engine runs it.</summary>
internal abstract class Method(ActiveProblem problem, Origin start, StepBook? book)
{
    private readonly List<Assignment> initial = [];
    private CompiledProgram? program;

    public Graph Graph => start.Point.Graph;

    public ActiveProblem Problem => problem;

    public Iteration Iteration { get; protected init; } = null!;

    public virtual string Description =>
        $"{GetType().Name} with {book}." + string.Concat(problem.Terms.Select(term => $" It uses {term} {term.Use}."));

    public CompiledProgram Program => program ??= Graph.Compile(Iteration.Updates).Fused();

    /// <summary>x_0.</summary>
    protected Signal Start => start.Point;

    /// <summary>Sets the state to its start and compiles the iteration.</summary>
    public void Prepare()
    {
        Graph.Assign(initial);
        _ = Program;
    }

    /// <summary>Goes from the state after n iterations to the next.</summary>
    public virtual void Advance(int n)
    {
        book?.MoveTo(n);
        Program.Run();
    }

    /// <summary>The state that a later run needs, beyond the solution and its duals.</summary>
    public virtual SavedState? Save() => null;

    protected Variable State(Signal value, Layout? layout = null, bool lazilyScaled = false)
    {
        var variable = new Variable(Graph, layout ?? value.Layout, lazilyScaled);
        initial.Add(variable.Becomes(value));
        return variable;
    }

    /// <summary>If wanted, a variable for the spectrum of x, which must be updated along with x.</summary>
    protected Variable[] Mirror(Variable x, bool wanted)
    {
        Variable[] spectrum = wanted ? [State(Start, x.Value.Layout.Transformed)] : [];
        Array.ForEach(spectrum, x.IsMirroredBy);
        return spectrum;
    }

    protected Variable[] Duals(IEnumerable<ActiveTerm> terms) =>
        [.. terms.Select(term => State(start.Dual(term), term.DualLayout, lazilyScaled: true))];
}
