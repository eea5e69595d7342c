using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Moves each dual step σ_i towards ‖Δv_i‖/‖L_iΔx‖ over the recent iterations, which makes the primal and the dual
/// distance to go weigh the same. Looks become rarer and then end, so the steps are finally constant.
/// </summary>
internal sealed class StepBalancer
{
    private const int MostLooks = 120;
    private const double Damping = 0.7;
    private const double SmallestChange = 1.3;
    private const double LargestChange = 10;
    private const double Range = 1e20;

    /// <summary>Before this it may look after every iteration, while a norm's step is far too short.</summary>
    private const int FirstFullLook = 6;

    private const double FarTooShort = 3;

    private readonly DualStep[] steps;
    private readonly double[] first, wanted;
    private readonly Scalar[][] sizes;
    private readonly CompiledProgram look;
    private readonly bool adaptsRows, hasKinks;
    private readonly double noise;
    private int looks, due;

    public StepBalancer(Variable x, Variable[] duals, DualStep[] steps, Metric metric, bool looksEarly)
    {
        var graph = x.Value.Graph;
        (this.steps, first, wanted) = (steps, [.. steps.Select(step => step.Sigma.Current)], new double[steps.Length]);
        (adaptsRows, hasKinks) = (steps.Any(step => step.Rows is { Adapts: true }), looksEarly && steps.Any(IsKinked));
        (due, noise) = (hasKinks ? 1 : 2, Rounding.Of(graph));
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
        look = graph.Compile(copies, [.. sizes.SelectMany(each => each)]).Fused();
    }

    public int Changes { get; private set; }

    /// <summary>Looks at the state after n iterations if that is due, and says whether it changed the steps.</summary>
    public bool After(int n)
    {
        if (n < due || looks == MostLooks)
        {
            return false;
        }

        look.Run();
        bool isEarly = n < FirstFullLook;
        double largest = 1, shared = SharedFactor();
        for (int i = 0; i < steps.Length; i++)
        {
            double current = steps[i].Sigma.Current;
            double factor = Math.Pow(IsShared(steps[i]) ? shared : Moved(i).Factor(current, noise), Damping);
            factor = isEarly && !(IsKinked(steps[i]) && factor >= FarTooShort)
                ? 1
                : Math.Clamp(factor, 1 / LargestChange, LargestChange);
            wanted[i] = Math.Clamp(factor * current, first[i] / Range, first[i] * Range);
            largest = Math.Max(largest, Math.Max(wanted[i] / current, current / wanted[i]));
        }

        // Single rows change by less at a time, and need more looks to find the active set.
        due = isEarly ? (hasKinks && (looks == 0 || largest > 1) ? n + 1 : FirstFullLook)
            : n + (adaptsRows ? Math.Max(10, n / 20) : Math.Max(4, n / 4));
        if (looks++ == 0 || (largest < SmallestChange && (isEarly || !adaptsRows)))
        {
            return false;
        }

        for (int i = 0; i < steps.Length; i++)
        {
            if (!isEarly && steps[i].Rows is { Adapts: true } rows)
            {
                rows.Adapt(steps[i].Sigma.Current, wanted[i], noise);
            }

            steps[i].Sigma.Set(wanted[i]);
        }

        Changes++;
        return true;
    }

    private static bool IsKinked(DualStep step) => step.Term.Function.IsKinked;

    /// <summary>Bounds have no scale of their own, so all their rows move about one common step.</summary>
    private static bool IsShared(DualStep step) => step is { Rows.Adapts: true, Term.Function.IsFinite: false };

    private Movement Moved(int i) => new(sizes[i][0].Value, sizes[i][1].Value, sizes[i][2].Value, sizes[i][3].Value);

    private double SharedFactor()
    {
        var all = default(Movement);
        for (int i = 0; i < steps.Length; i++)
        {
            all = IsShared(steps[i]) ? all.With(Moved(i), steps[i].Sigma.Current) : all;
        }

        return all.Factor(1, noise);
    }
}
