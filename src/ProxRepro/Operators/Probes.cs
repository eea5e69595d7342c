using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>Inputs that reveal an operator, the same on every run.</summary>
internal static class Probes
{
    /// <summary>With this many probes, an estimate is ten times too low at two entries in a million.</summary>
    public const int Many = 6;

    /// <summary>Values spread evenly over [−1, 1), from a linear congruential sequence.</summary>
    public static NdArray Noise(Shape shape, ulong stream = 0)
    {
        var noise = new NdArray(shape);
        ulong state = 1;
        foreach (ref double value in noise.AsSpan())
        {
            // Streams differ in their multiplier, since those that only start apart are correlated.
            state = (state * (6364136223846793005 + (8 * stream * 0x9E3779B97F4A7C15))) + 1442695040888963407;
            value = Math.ScaleB((long)state >> 11, -52);
        }

        return noise;
    }

    /// <summary>Noise like a signal, whose squares add up to 1 at each element; a single one is ±1.</summary>
    public static Signal[] Like(Signal x, int count) => x.Graph.Shared((typeof(Probes), x.Shape, count), () =>
    {
        Signal[] noise = [.. Enumerable.Range(0, count).Select(k => x.Graph.Constant(Noise(x.Shape, (ulong)k)))];
        return Array.ConvertAll(noise, each => each.Over(Elementwise.Hypot(noise)));
    });

    /// <summary>
    /// For a linear map A, about √(Σ_j A_ij² s_j²) at each i: how large Ax is where nothing cancels, if |x| = s.
    /// </summary>
    public static Signal Reach(Func<Signal, Signal> map, Signal sizes, int count = Many) =>
        Elementwise.Hypot(Like(sizes, count).Select(probe => map(sizes.Times(probe))));

    /// <summary><see cref="Reach"/>, with 0 for what a transform's rounding leaves in a zero row.</summary>
    public static Signal Lengths(Func<Signal, Signal> map, Signal sizes)
    {
        var lengths = Reach(map, sizes);
        return lengths.Above(lengths.Filled(1e-15 * lengths.Max()));
    }

    public static double Unevenness(LinearOperator op)
    {
        using var graph = new Graph();
        var rows = Lengths(op.Apply, graph.Ones(new Layout(op.InputShape)));
        var columns = Lengths(op.Adjoint, graph.Ones(new Layout(op.OutputShape)));
        return graph.Evaluate([rows.Max() * rows.Inverse().Max(), columns.Max() * columns.Inverse().Max()]).Max();
    }

    /// <summary>An operator's matrix, from its images of the unit vectors.</summary>
    public static SparseMatrix Matrix(LinearOperator op)
    {
        using var graph = new Graph();
        Variable unit = new(graph, new Layout(op.InputShape)), image = new(graph, new Layout(op.OutputShape));
        var apply = graph.Compile([image.Becomes(op.Apply(unit.Value))]);
        var entries = new List<(int, int, double)>();
        for (int column = 0; column < op.InputShape.Length; column++)
        {
            Interruption.Check();
            unit.Storage.Clear();
            unit.Storage[column] = 1;
            apply.Run();
            var values = image.Storage;
            for (int row = 0; row < values.Length; row++)
            {
                if (values[row] != 0)
                {
                    entries.Add((row, column, values[row]));
                }
            }
        }

        return SparseMatrix.FromEntries(op.OutputShape.Length, op.InputShape.Length, entries);
    }
}
