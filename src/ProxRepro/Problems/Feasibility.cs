namespace ProxRepro;

/// <summary>Convex feasibility problems, which may be inconsistent.</summary>
public static class Feasibility
{
    /// <summary>
    /// The problem of minimising Σ w_k φ_k(d_{C_k}(L_k x)) over a set. If some point meets all constraints, such points
    /// are its solutions. Otherwise <see cref="SolverResult.Terms"/> gives the distances that are left.
    /// </summary>
    /// <param name="shape">The shape of x; for several unknowns, that of their <see cref="ProductSpace"/>.</param>
    /// <param name="constraints">The constraints, which become the terms in this order.</param>
    /// <param name="within">The set that x must lie in; null for the whole space.</param>
    public static Problem Relax(Shape shape, IEnumerable<Constraint> constraints, ConvexSet? within = null) =>
        constraints.Aggregate(
            within is null ? new Problem(shape) : new Problem(shape, within),
            (problem, constraint) => problem.Add(constraint.ToFunction(), constraint.Operator, name: constraint.Name));
}
