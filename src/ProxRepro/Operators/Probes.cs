using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.LinearAlgebra;

namespace ProxRepro;

/// <summary>Inputs that reveal an operator, the same on every run.</summary>
internal static class Probes
{
    /// <summary>Values spread evenly over [−1, 1), from a linear congruential sequence.</summary>
    public static NdArray Noise(Shape shape)
    {
        var noise = new NdArray(shape);
        ulong state = 1;
        foreach (ref double value in noise.AsSpan())
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            value = Math.ScaleB((long)state >> 11, -52);
        }

        return noise;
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
