using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>The unnormalised 2-D transform of every plane, from pixels to the half spectrum or back.</summary>
internal sealed unsafe record FourierTransform(LineTransforms Lines, Layout Spectrum, bool IsInverse) : Routine
{
    private readonly Sweeps sweeps = new(Lines, Spectrum, IsInverse);

    public override bool DestroysInput => IsInverse;

    public override double Run(in Block whole, Team team)
    {
        sweeps.Run(IsInverse ? whole.Output() : whole.Input(0), IsInverse ? whole.Input(0) : whole.Output(), team);
        return 0;
    }

    private sealed class Sweeps(LineTransforms lines, Layout layout, bool inverse) : IParallelWork
    {
        private const int Batch = LineTransforms.Batch;

        private readonly int rows = layout.Shape.Rows, columns = layout.Shape.Columns;
        private readonly int pitch = layout.Pitch, frequencies = layout.Frequencies;
        private double* pixels, spectrum;
        private bool onRows;

        [MethodImpl(Loop.Hot)]
        public void Run(double* image, double* transform, Team team)
        {
            for (int plane = 0; plane < layout.Planes; plane++)
            {
                pixels = image + ((nint)plane * rows * columns);
                spectrum = transform + ((nint)plane * rows * pitch);
                Sweep(!inverse, team);
                Sweep(inverse, team);
            }
        }

        [MethodImpl(Loop.Hot)]
        public void Run(int part, int thread)
        {
            int first = part * Batch, count = Math.Min(Batch, (onRows ? rows : frequencies) - first);
            if (!onRows)
            {
                lines.ColumnsInPlace(spectrum + (2 * first), count, inverse);
            }
            else if (inverse)
            {
                lines.RowsInverse(spectrum + (first * pitch), pixels + (first * columns), count);
            }
            else
            {
                lines.RowsForward(pixels + (first * columns), spectrum + (first * pitch), count);
                for (int row = first; row < first + count; row++)
                {
                    new Span<double>(spectrum + (row * pitch) + (2 * frequencies), pitch - (2 * frequencies)).Clear();
                }
            }
        }

        private void Sweep(bool alongRows, Team team)
        {
            onRows = alongRows;
            team.Run(this, ((alongRows ? rows : frequencies) + Batch - 1) / Batch, rows * columns);
        }
    }
}
