using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>A parameter of a run: its value in the current iteration, and the number that formulas use.</summary>
internal sealed class StepValue(string name, Schedule schedule, Graph graph)
{
    private readonly Input? input = schedule.Constant is null ? graph.Input(schedule[0], Pace.WithParameters) : null;

    public string Name => name;

    public Schedule Schedule => schedule;

    public double Current => Value.Value;

    public double Previous { get; private set; }

    public Scalar Value => input?.Value ?? schedule.Constant!.Value;

    public static implicit operator Scalar(StepValue step) => step.Value;

    public void MoveTo(int n)
    {
        Previous = Current;
        input?.Set(schedule[n]);
    }
}

/// <summary>Supplies an algorithm's steps, and checks its convergence conditions in every iteration.</summary>
internal sealed class StepBook(Graph graph, Algorithm algorithm, Steps given, bool allowUnsafe)
{
    /// <summary>Lets a step exceed a non-strict bound by rounding.</summary>
    private const double Slack = 1 + 1e-9;

    private readonly List<StepValue> steps = [];
    private readonly HashSet<string> taken = [];
    private readonly List<Action> conditions = [];
    private int iteration;
    private bool varies;

    public Steps Given => given;

    public StepValue Take(string name, Schedule schedule)
    {
        var step = new StepValue(name, schedule, graph);
        taken.Add(name);
        steps.Add(step);
        varies |= schedule.Constant is null;
        Check(() =>
        {
            if (!(step.Current > 0 && double.IsFinite(step.Current)))
            {
                throw new ArgumentException($"{Subject(step)} must be a finite number above 0.");
            }
        });
        return step;
    }

    public StepValue[] TakeEach(
        string name, IReadOnlyList<Schedule>? schedules, ActiveTerm[] terms, Func<ActiveTerm, double> fallback)
    {
        taken.Add(name);
        return schedules is { Count: > 1 } && schedules.Count != terms.Length
            ? throw new ArgumentException(
                $"{name} has {schedules.Count} values, but {algorithm} needs one for all, or one for each of these "
                + $"{terms.Length}: {string.Join(", ", terms.AsEnumerable())}.")
            : [.. terms.Select((term, k) => Take(
                $"{name}[{k + 1}]",
                schedules is { Count: > 0 } ? schedules[Math.Min(k, schedules.Count - 1)] : fallback(term)))];
    }

    public void Below(StepValue step, double bound, string formula, bool included = false) => Demand(
        step,
        () => included ? step.Current <= bound * Slack : step.Current < bound,
        () => $"must lie in (0, {Require.Show(bound)}{(included ? "]" : ")")}, where the bound is {formula}");

    public void Demand(StepValue step, Func<bool> holds, Func<string> requirement) => Check(() =>
    {
        if (!allowUnsafe && !holds())
        {
            throw new ArgumentException(
                $"{Subject(step)} {requirement()} for {algorithm} to converge. Set AllowUnsafeSteps to run it anyway.");
        }
    });

    public void RejectUnused()
    {
        if (given.Given.Select(step => step.Name).FirstOrDefault(name => !taken.Contains(name)) is { } unused)
        {
            throw new ArgumentException($"{algorithm} has no step {unused}. " + (taken.Count == 0
                ? "It chooses its own; name an algorithm to set steps."
                : $"It takes {string.Join(", ", taken.Where(name => !name.EndsWith(']')))}."));
        }
    }

    public void MoveTo(int n)
    {
        if (varies && n != iteration)
        {
            iteration = n;
            foreach (var step in steps)
            {
                step.MoveTo(n);
            }

            foreach (var condition in conditions)
            {
                condition();
            }
        }
    }

    public override string ToString() => string.Join(", ", steps.Select(step => $"{step.Name} = {step.Schedule}"));

    private void Check(Action condition)
    {
        condition();
        conditions.Add(condition);
    }

    private string Subject(StepValue step) =>
        $"{step.Name} is {Require.Show(step.Current)}{(varies ? $" in iteration {iteration}" : "")}, but";
}
