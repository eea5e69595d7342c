using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Looks in the drift of the duals for a proof that no x lies in the domains of all terms. Let n_k be a normal to the
/// k-th domain at p_k. Every feasible x has Σ⟨n_k, L_k x − p_k⟩ ≤ 0, so there is none if Σ L_k*n_k = 0 and that sum is
/// positive at any point.
/// </summary>
internal sealed class Conflict
{
    /// <summary>With so short a step, a prox is the projection onto the domain.</summary>
    public const double TinyStep = 1e-60;

    /// <summary>The share of its parts that a sum may keep and count as 0.</summary>
    public const double Cancelled = 1e-6;

    private readonly Force[] forces;
    private readonly Scalar gap, rounding, leftOver;
    private readonly Scalar[] shares;
    private readonly CompiledProgram program;

    public Conflict(Force[] all)
    {
        var (a, graph) = (all[0].Image, all[0].Image.Graph);
        forces = [.. all.Where(force => !force.Function.IsFinite)];
        Variable[] before = [.. forces.Select(force => Variable.Zero(graph, force.Image.Layout))];
        (Signal Normal, Signal Foot)[] supports = [.. forces.Zip(before, (force, old) =>
        {
            var (b, drift) = (force.Pair.Point, force.Pair.Slope - old.Value);
            var far = Scalar.Zip(b.Norm() + force.Image.Norm(), drift.Norm(), static (size, d) =>
                d > 0 ? (size > 0 ? size : d) / (Cancelled * d) : 1);
            var pair = Pair.FromProx(force.Function, b + (far * drift), TinyStep);
            return (TinyStep / far * pair.Slope, pair.Point);
        })];
        gap = Scalar.Sum(forces.Zip(supports, (force, s) => s.Normal.Dot(force.Image - s.Foot)));
        rounding = 1e-10 * Scalar.Sum(forces.Zip(supports, (f, s) => s.Normal.Abs().Dot(f.Image.Abs() + s.Foot.Abs())));
        Signal[] reaches = [.. forces.Zip(supports, (force, s) => Probes.Reach(force.Operator.Adjoint, s.Normal))];
        shares = [.. reaches.Select(reach => reach.Norm())];

        // Where columns may have units of their own, a small one has to cancel by itself.
        var reach = graph.Sum(a.Shape, reaches);
        double floor = forces.Any(force => force.Operator.HasEntries) ? 1e-13 : Cancelled;
        var sum = graph.Sum(a.Shape, forces.Zip(supports, (force, s) => force.Operator.Adjoint(s.Normal)));
        leftOver = (sum.Abs() - (Cancelled * reach).Plus(floor * reach.Max())).Max();
        Assignment[] copies = [.. before.Zip(forces, (old, force) => old.Becomes(force.Pair.Slope))];
        program = graph.Compile(copies, [gap, rounding, leftOver, .. shares]);
    }

    /// <summary>The parts that contradict each other, as far as the drift since the last call proves it.</summary>
    public Force[]? Find()
    {
        program.Run();
        return leftOver.Value == 0 && gap.Value > rounding.Value ? Culprits() : null;
    }

    private Force[] Culprits() =>
        [.. forces.Where((_, k) => shares[k].Value > 1e3 * Cancelled * shares.Max(share => share.Value))];
}
