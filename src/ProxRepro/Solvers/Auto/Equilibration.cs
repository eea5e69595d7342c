using ProxRepro.Engine.Formulas;
using ProxRepro.Problems;

namespace ProxRepro.Solvers;

/// <summary>
/// Diagonal scalings that give the rows, and the columns, of the stacked operators about equal norms. They come from
/// the iteration of Sinkhorn and Knopp (Pacific J. Math. 21, 1967), with norms estimated by random probes, so that no
/// matrix is needed. The problem itself is never rescaled: the row scales go into the dual steps, and through them
/// into the metric, as in the diagonal preconditioning of Pock and Chambolle (ICCV 2011).
/// </summary>
internal static class Equilibration
{
    /// <summary>Few, since the scales diverge if the sparsity pattern admits no exact equilibration.</summary>
    private const int Rounds = 2;

    /// <summary>For each term, the weights of its rows' steps; null if its prox needs a scalar step.</summary>
    public static NdArray?[] Weights(ActiveTerm[] terms, IEnumerable<LinearOperator> others, Shape shape)
    {
        using var graph = new Graph();
        Signal Ones(Shape of) => graph.Ones(new Layout(of));
        bool HasRows(ActiveTerm term) =>
            term.Function.ProxEach(Ones(term.Operator.OutputShape), Ones(term.Operator.OutputShape)) is not null;

        // A smooth term's own curvature sets its steps, so its rows are left as they are.
        bool IsFree(ActiveTerm term) => HasRows(term) && !(term.Function.Lipschitz > 0);
        (LinearOperator L, bool IsFree)[] blocks =
            [.. terms.Select(term => (term.Operator, IsFree(term))), .. others.Select(op => (op, false))];
        bool hasEntries = blocks.Any(block => block.L.HasEntries);
        var columns = hasEntries ? Columns(graph, [.. blocks.Where(b => b.L is not Identity)], shape) : Ones(shape);
        return [.. terms.Select(term =>
        {
            var lengths = term.Operator is Identity ? columns
                : hasEntries ? Probes.Lengths(term.Operator.Apply, columns) / term.Operator.Norm
                : Ones(term.Operator.OutputShape);
            return !HasRows(term) ? null
                : IsFree(term) ? graph.Evaluate(lengths.Times(lengths).Inverse().Or(1))
                : NdArray.Filled(lengths.Shape, 1);
        })];
    }

    private static Signal Columns(Graph graph, (LinearOperator L, bool IsFree)[] blocks, Shape shape)
    {
        var columns = new Variable(graph, new Layout(shape));
        Signal From(Func<LinearOperator, bool, Signal> rows)
        {
            var scales = Elementwise.Hypot(blocks.Select(b => Probes.Lengths(b.L.Adjoint, rows(b.L, b.IsFree))))
                .Inverse();
            var middle = Scalar.Zip(scales.Max(), scales.Inverse().Max(), (a, b) => a > 0 ? Math.Sqrt(a / b) : 1);
            return (scales / middle).Or(1);
        }

        graph.Assign(columns.Becomes(From((op, _) => (op.Norm * graph.Ones(new Layout(op.OutputShape))).Inverse())));
        var round = graph.Compile([columns.Becomes(From((op, isFree) =>
        {
            var lengths = Probes.Lengths(op.Apply, columns.Value);
            return (isFree ? lengths : lengths.Filled(lengths.Max())).Inverse();
        }))]);
        for (int k = 0; k < Rounds; k++)
        {
            round.Run();
        }

        return columns.Value;
    }
}
