using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Type-II Anderson acceleration (Anderson, J. ACM 12, 1965; Walker and Ni, SIAM J. Numer. Anal. 49, 2011) of the map
/// T that runs <see cref="Period"/> iterations. With the residuals r_j = T(z_j) − z_j of the last few states, the next
/// state is Σ α_j T(z_j), where α minimises ‖Σ α_j r_j‖ subject to Σ α_j = 1.
/// </summary>
/// <remarks>
/// An extrapolation that increases the residual is undone. To keep global convergence, it extrapolates only with
/// bounded α and while the residuals stay under a summable sequence, like the safeguard of Fu, Zhang and Boyd,
/// "Anderson accelerated Douglas-Rachford splitting", SIAM J. Sci. Comput. 42, 2020.
/// </remarks>
/// <param name="state">The variables of the iteration.</param>
/// <param name="mirrors">Copies of the first variable, which are rebuilt from it.</param>
/// <param name="measure">Arrays whose joint norm measures a change of state.</param>
internal sealed class Anderson(Variable[] state, Variable[] mirrors, Func<Signal[], Signal[]> measure)
{
    /// <summary>Iterations per extrapolation, which spreads the cost of its passes over the history.</summary>
    private const int Period = 5;

    /// <summary>The states that are combined. More model T better, but cost memory and conditioning.</summary>
    private const int Memory = 6;

    /// <summary>
    /// After k extrapolations, ‖r‖² must be at most factor·(largest ‖r‖²)/(k + 1)^exponent. Any exponent above 2 makes
    /// ‖r‖ summable, and the factor is large so that the bound seldom binds.
    /// </summary>
    private const double SafeguardFactor = 1e6, SafeguardExponent = 2.2;

    /// <summary>Shorter runs would not repay the set-up.</summary>
    private const int FirstIteration = 50;

    /// <summary>The memory budget of the history. A larger problem runs without acceleration.</summary>
    private const long MostBytes = 256L << 20;

    private readonly bool fits =
        2L * Memory * state.Sum(v => (long)v.Node.Layout.Length * v.Value.Graph.Memory.ElementBytes) <= MostBytes;

    private readonly Mixing mixing = new(Memory);
    private Input[] weights = [];
    private Scalar[] products = [];
    private CompiledProgram? mark, record, combine;
    private int due = FirstIteration;
    private bool marked, extrapolated;
    private double largest;

    public int Kept { get; private set; }

    /// <summary>Drops the history, because new steps have changed T.</summary>
    public void Restart()
    {
        (marked, extrapolated, largest) = (false, false, 0);
        mixing.Clear();
    }

    public void After(int n)
    {
        if (!fits || n < (marked ? due : FirstIteration))
        {
            return;
        }

        due = n + Period;
        if (!marked)
        {
            (mark ??= Compile()).Run();
            marked = true;
            return;
        }

        record!.Run();
        double change = products[0].Value;
        if (extrapolated && !(change <= mixing.Newest))
        {
            // Go back to the last state before the extrapolation.
            for (int age = 0; age < Memory; age++)
            {
                weights[age].Set(age == 1 ? 1 : 0);
            }

            combine!.Run();
            extrapolated = false;
            mixing.Clear();
            return;
        }

        Kept += extrapolated ? 1 : 0;
        largest = Math.Max(largest, change);
        mixing.Push(products);
        extrapolated = change <= SafeguardFactor * largest / Math.Pow(Kept + 1, SafeguardExponent)
            && mixing.TrySet(weights);
        (extrapolated ? combine! : mark!).Run();
    }

    /// <summary>Moves a history on by one entry, which only swaps addresses.</summary>
    private static IEnumerable<Assignment> Push(Variable[][] history, Signal[] newest) => history.SelectMany(
        (entry, age) => entry.Select((old, k) => old.Becomes(age == 0 ? newest[k] : history[age - 1][k].Value)));

    private static IEnumerable<Assignment> Assign(Variable[] variables, Signal[] values) =>
        variables.Zip(values, (variable, value) => variable.Becomes(value));

    private CompiledProgram Compile()
    {
        var graph = state[0].Value.Graph;
        Variable[] Like(Signal[] values) =>
            [.. values.Select(v => Variable.Zero(graph, v.IsSpectral ? v.Layout.Transformed : v.Layout))];
        Variable[][] History(Signal[] values) => [.. Enumerable.Range(0, Memory).Select(_ => Like(values))];

        Signal[] now = [.. state.Select(variable => variable.Value)];
        var starts = Like(now);
        var change = measure([.. now.Select((value, k) => value - starts[k].Value)]);
        Variable[][] ends = History(now), changes = History(change);
        products = [.. Enumerable.Range(0, Memory).Select(age =>
            Scalar.Sum(change.Select((part, k) => part.Dot(age == 0 ? part : changes[age - 1][k].Value))))];
        record = graph.Compile([.. Push(ends, now), .. Push(changes, change)], products).Fused();

        weights = [.. ends.Select(_ => graph.Input(0, Pace.EveryRun))];
        Signal[] mixed = [.. now.Select((value, k) =>
            graph.Sum(value.Shape, ends.Select((end, age) => weights[age].Value * end[k].Value)))];
        combine = graph.Compile([.. Assign(state, mixed), .. Assign(starts, mixed), .. Assign(mirrors, mixed)]).Fused();
        return graph.Compile([.. Assign(starts, now)]);
    }
}
