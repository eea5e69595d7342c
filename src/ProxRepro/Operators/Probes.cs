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
    public static NdArray Noise(Shape shape, int seed = 0)
    {
        var noise = new NdArray(shape);
        ulong state = 1 + ((ulong)seed * 0x9E3779B97F4A7C15);
        foreach (ref double value in noise.AsSpan())
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            value = Math.ScaleB((long)state >> 11, -52);
        }

        return noise;
    }

    /// <summary><see cref="Noise"/> in the shape of a signal.</summary>
    public static Signal NoiseLike(Signal x, int seed = 0) =>
        x.Graph.Constant(x.Graph.Shared((typeof(Probes), x.Shape, seed), () => Noise(x.Shape, seed)));

    /// <summary>
    /// For a linear map A, about √(Σ_j A_ij² s_j²) at each i: how large Ax is where nothing cancels, if |x| = s.
    /// </summary>
    public static Signal Reach(Func<Signal, Signal> map, Signal sizes, int count = Many) =>
        (3.0 / count * Enumerable.Range(0, count).Select(seed => map(sizes.Times(NoiseLike(sizes, seed))))
            .Select(image => image.Times(image)).Aggregate((sum, square) => sum + square)).Sqrt();

    public static double Unevenness(LinearOperator op)
    {
        using var graph = new Graph();
        Scalar Range(Func<Signal, Signal> map, Shape input)
        {
            // A length at the level of rounding is that of a zero row which went through a transform.
            var lengths = Reach(map, graph.Ones(new Layout(input)));
            return lengths.Max() * lengths.Filled(1).Over(lengths.Above(lengths.Filled(1e-14 * lengths.Max()))).Max();
        }

        return graph.Evaluate([Range(op.Apply, op.InputShape), Range(op.Adjoint, op.OutputShape)]).Max();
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
