using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// Algorithm 3.11, projective splitting: each iteration projects (x, v) onto a half-space that holds all primal-dual
/// solutions. It needs λ &lt; 2 and, for a gradient step, μ_j below 1/(Lipschitz constant of ∇h_j).
/// </summary>
internal sealed class Projective : Method
{
    public Projective(ActiveProblem problem, Origin start, StepBook book)
        : base(problem, start, book)
    {
        var terms = problem.Terms;
        var gamma = book.Take(nameof(Steps.Gamma), book.Given.Gamma ?? 1);
        var mu = book.TakeEach(nameof(Steps.Mu), book.Given.Mu, terms, DefaultSteps.Mu);
        var lambda = book.Take(nameof(Steps.Lambda), book.Given.Lambda ?? DefaultSteps.Relaxation);
        book.Below(lambda, 2, "the limit of over-relaxation");
        foreach (var (term, step) in terms.Zip(mu).Where(pair => pair.First.ByGradient))
        {
            book.Below(step, 1 / term.Function.Lipschitz!.Value, $"1/(Lipschitz constant of the gradient in {term})");
        }

        var x = State(Start);
        var v = Duals(terms);
        var lStar = Graph.Sum(problem.Shape, terms.Select((term, k) => term.Adjoint(v[k].Value)));
        var a = Pair.FromProx(problem.F, x.Value - (gamma * lStar), gamma);
        var l = terms.Select(term => term.Apply(x.Value)).ToArray();
        var b = terms.Select((term, k) => Step(term, l[k], v[k].Value, mu[k])).ToArray();
        var t = terms.Select((term, k) => b[k].Point - term.Apply(a.Point)).ToArray();
        var tStar = a.Slope + Graph.Sum(problem.Shape, terms.Select((term, k) => term.Adjoint(b[k].Slope)));
        var tau = tStar.SquaredNorm() + Scalar.Sum(t.Select(tk => tk.SquaredNorm()));

        // The paper's inner products, regrouped into products of differences, which do not cancel near a solution.
        var separation = ((x.Value - a.Point).SquaredNorm() / gamma)
            + Scalar.Sum(terms.Select((term, k) => term.ByGradient
                ? (l[k] - b[k].Point).Dot(b[k].Slope - v[k].Value)
                : mu[k] * (b[k].Slope - v[k].Value).SquaredNorm()));

        // With τ = 0, x = a is a solution and stays.
        var theta = lambda * Scalar.Zip(separation, tau, static (s, norm) => norm == 0 ? 0 : Math.Max(0, s) / norm);
        Assignment[] updates =
            [x.Becomes(x.Value - (theta * tStar)), .. v.Select((vk, k) => vk.Becomes(vk.Value - (theta * t[k])))];
        Iteration = new(x, updates, a, () => b.Where((_, k) => !terms[k].ByGradient)) { PointIsInDomain = false };
    }

    private static Pair Step(ActiveTerm term, Signal l, Signal v, Scalar mu)
    {
        if (!term.ByGradient)
        {
            return Pair.FromProx(term.Function, l + (mu * v), mu);
        }

        var b = l - (mu * (term.Function.Gradient(l) - v));
        return new Pair(b, term.Function.Gradient(b));
    }
}
