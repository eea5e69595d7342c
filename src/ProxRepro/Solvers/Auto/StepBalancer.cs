using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Moves each dual step σ_i towards ‖Δv_i‖/‖L_iΔx‖, where Δ is the change since the last check. That gives the primal
/// and the dual change equal weight in the algorithm's norm. Checks become rarer and then end, so the steps are
/// eventually constant, as the proof of convergence needs.
/// </summary>
/// <remarks>
/// This is a form of residual balancing (He, Yang and Wang, J. Optim. Theory Appl. 106, 2000). The ratio and its
/// smoothing are those of the primal weight in PDLP (Applegate et al., "Practical large-scale linear programming using
/// primal-dual hybrid gradient", NeurIPS 2021), here with one step for each term.
/// </remarks>
internal sealed class StepBalancer
{
    /// <summary>Ends the adaptation. Row weights, which are checked most often, reach it near n = 24,000.</summary>
    private const int MaxChecks = 120;

    /// <summary>ln σ moves this fraction of the way to its target. More adapts faster, but may oscillate.</summary>
    private const double Damping = 0.7;

    /// <summary>A smaller factor is not worth rebuilding the metric and restarting Anderson acceleration.</summary>
    private const double SmallestChange = 1.3;

    /// <summary>Bounds one update, since the ratio is 0 or ∞ while either variable stands still.</summary>
    private const double LargestChange = 10;

    /// <summary>Bounds all updates together, against overflow where the iterates diverge.</summary>
    private const double Range = 1e20;

    /// <summary>Before this iteration the changes mostly reflect the start, so only one correction is made.</summary>
    private const int FirstRegularCheck = 6;

    /// <summary>That correction: the step of a finite nonsmooth term grows if it is too short by this factor.</summary>
    private const double EarlyIncrease = 3;

    /// <summary>Checks are max(4, n/4) iterations apart. Longer intervals average better, but adapt later.</summary>
    private const int MinInterval = 4, IntervalDivisor = 4;

    /// <summary>Row weights change less at a time, so long runs need more checks to find the active set.</summary>
    private const int MinRowInterval = 10, RowIntervalDivisor = 20;

    private readonly DualStep[] steps;
    private readonly double[] first, wanted;
    private readonly Scalar[][] sizes;
    private readonly CompiledProgram measure;
    private readonly bool adaptsRows, hasKinks;
    private readonly double roundoff;
    private int checks, due;

    public StepBalancer(Variable x, Variable[] duals, DualStep[] steps, Metric metric, bool checksEarly)
    {
        var graph = x.Value.Graph;
        (this.steps, first, wanted) = (steps, [.. steps.Select(step => step.Sigma.Current)], new double[steps.Length]);
        adaptsRows = steps.Any(step => step.Rows is { Adapts: true });
        hasKinks = checksEarly && steps.Any(IsKinked);
        (due, roundoff) = (hasKinks ? 1 : 2, Rounding.Of(graph));
        Variable[] now = [x, .. duals];
        Variable[] before = [.. now.Select(variable => Variable.Zero(graph, variable.Node.Layout))];
        var move = x.Value - before[0].Value;
        sizes = [.. steps.Select(Scalar[] (step, i) =>
        {
            var (op, v, change) = (step.Term.Operator, duals[i].Value, duals[i].Value - before[i + 1].Value);
            Scalar Size(Signal dual) => (step.Rows is null ? dual : dual.Over(step.Rows.First.Sqrt())).Norm();
            return
            [
                Size(change), Size(v), metric.Size(step.Part, move), metric.Size(step.Part, x.Value),
                .. step.Rows is { Adapts: true } rows
                    ? rows.Watch(change, v, op.Apply(move), Probes.Reach(op.Apply, x.Value, 2))
                    : [],
            ];
        })];
        Assignment[] copies = [.. before.Zip(now, (old, variable) => old.Becomes(variable.Value))];
        measure = graph.Compile(copies, [.. sizes.SelectMany(each => each)]).Fused();
    }

    public int Changes { get; private set; }

    /// <summary>Checks the balance after n iterations if that is due, and says whether the steps changed.</summary>
    public bool After(int n)
    {
        if (n < due || checks == MaxChecks)
        {
            return false;
        }

        measure.Run();
        bool isEarly = n < FirstRegularCheck;
        double largest = 1, shared = SharedFactor();
        for (int i = 0; i < steps.Length; i++)
        {
            double current = steps[i].Sigma.Current;
            double factor = Math.Pow(IsShared(steps[i]) ? shared : Moved(i).Factor(current, roundoff), Damping);
            factor = isEarly && !(IsKinked(steps[i]) && factor >= EarlyIncrease)
                ? 1
                : Math.Clamp(factor, 1 / LargestChange, LargestChange);
            wanted[i] = Math.Clamp(factor * current, first[i] / Range, first[i] * Range);
            largest = Math.Max(largest, Math.Max(wanted[i] / current, current / wanted[i]));
        }

        due = isEarly ? (hasKinks && (checks == 0 || largest > 1) ? n + 1 : FirstRegularCheck)
            : adaptsRows ? n + Math.Max(MinRowInterval, n / RowIntervalDivisor)
            : n + Math.Max(MinInterval, n / IntervalDivisor);
        if (checks++ == 0 || (largest < SmallestChange && (isEarly || !adaptsRows)))
        {
            return false;
        }

        for (int i = 0; i < steps.Length; i++)
        {
            if (!isEarly && steps[i].Rows is { Adapts: true } rows)
            {
                rows.Adapt(steps[i].Sigma.Current, wanted[i], roundoff);
            }

            steps[i].Sigma.Set(wanted[i]);
        }

        Changes++;
        return true;
    }

    private static bool IsKinked(DualStep step) => step.Term.Function.IsKinked;

    /// <summary>Constraints have no scale of their own, so those with row weights adapt σ together.</summary>
    private static bool IsShared(DualStep step) => step is { Rows.Adapts: true, Term.Function.IsFinite: false };

    private Movement Moved(int i) => new(sizes[i][0].Value, sizes[i][1].Value, sizes[i][2].Value, sizes[i][3].Value);

    private double SharedFactor()
    {
        var all = default(Movement);
        for (int i = 0; i < steps.Length; i++)
        {
            all = IsShared(steps[i]) ? all.With(Moved(i), steps[i].Sigma.Current) : all;
        }

        return all.Factor(1, roundoff);
    }
}
