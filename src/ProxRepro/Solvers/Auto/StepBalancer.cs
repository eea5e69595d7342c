using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Moves each dual step σ_i towards ‖Δv_i‖/‖L_iΔx‖ over the recent iterations, which makes the primal and the dual
/// distance to go weigh the same. Looks become rarer and then end, so the steps are finally constant.
/// </summary>
internal sealed class StepBalancer
{
    private const int MostLooks = 80;
    private const double Damping = 0.7;
    private const double SmallestChange = 1.3;
    private const double LargestChange = 10;
    private const double Range = 1e10;

    /// <summary>Relative changes below this are rounding.</summary>
    private const double Noise = 1e-13;

    private readonly Input[] sigma;
    private readonly double[] first, wanted;
    private readonly Scalar[] ratios;
    private readonly CompiledProgram look;
    private int looks;
    private int due = 2;

    /// <param name="x">The primal variable.</param>
    /// <param name="duals">The v_i.</param>
    /// <param name="sigma">The σ_i.</param>
    /// <param name="sizeInTerm">‖L_i d‖, from i and d.</param>
    public StepBalancer(Variable x, Variable[] duals, Input[] sigma, Func<int, Signal, Scalar> sizeInTerm)
    {
        var graph = x.Value.Graph;
        (this.sigma, first, wanted) = (sigma, [.. sigma.Select(step => step.Current)], new double[sigma.Length]);
        Variable[] now = [x, .. duals];
        Variable[] before = [.. now.Select(variable => Variable.Zero(graph, variable.Node.Layout))];
        Scalar Change(int k, Func<Signal, Scalar> size) =>
            Scalar.Max(size(now[k].Value - before[k].Value), Noise * size(now[k].Value));
        ratios = [.. duals.Select((_, i) => Change(i + 1, v => v.Norm()) / Change(0, d => sizeInTerm(i, d)))];
        look = graph.Compile([.. before.Zip(now, (old, variable) => old.Becomes(variable.Value))], ratios);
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
        due = n + Math.Max(4, n / 4);
        double largest = 1;
        for (int i = 0; i < sigma.Length; i++)
        {
            double current = sigma[i].Current, factor = Math.Pow(ratios[i].Value / current, Damping);
            factor = double.IsNaN(factor) ? 1 : Math.Clamp(factor, 1 / LargestChange, LargestChange);
            wanted[i] = Math.Clamp(factor * current, first[i] / Range, first[i] * Range);
            largest = Math.Max(largest, Math.Max(wanted[i] / current, current / wanted[i]));
        }

        if (looks++ == 0 || largest < SmallestChange)
        {
            return false;
        }

        for (int i = 0; i < sigma.Length; i++)
        {
            sigma[i].Set(wanted[i]);
        }

        Changes++;
        return true;
    }
}
