using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>The unnormalised 2-D transform of every plane, from pixels to the half spectrum or back.</summary>
internal sealed unsafe record FourierTransform(LineTransforms Lines, Layout Spectrum, bool IsInverse) : Routine
{
    private readonly Sweeps sweeps = new(Lines, Spectrum, IsInverse);

    public override bool DestroysInput => IsInverse;

    public override double FilteringCost => 3 * Math.Log2(Spectrum.Shape.PlaneLength);

    public override string Name => IsInverse ? "Inverse FFT" : "FFT";

    public override double Run<TReal>(in Block<TReal> whole, Team team)
    {
        byte* input = (byte*)whole.Input(0), output = (byte*)whole.Output();
        sweeps.Run(IsInverse ? output : input, IsInverse ? input : output, sizeof(TReal), team);
        return 0;
    }

    /// <summary>Threads share the batches of each sweep, or whole planes if there are many.</summary>
    private sealed class Sweeps(LineTransforms lines, Layout layout, bool inverse) : IParallelWork
    {
        private const int Batch = LineTransforms.Batch, ManyPlanes = 8;

        private readonly int rows = layout.Shape.Rows, columns = layout.Shape.Columns;
        private readonly int pitch = layout.Pitch, frequencies = layout.Frequencies;
        private byte* pixels, spectrum;
        private nint size;
        private int plane;
        private bool onRows;

        [MethodImpl(Loop.Hot)]
        public void Run(byte* image, byte* transform, int elementBytes, Team team)
        {
            pixels = image;
            spectrum = transform;
            size = elementBytes;
            if (layout.Planes >= ManyPlanes)
            {
                team.Run(this, layout.Planes, layout.Length);
                return;
            }

            for (plane = 0; plane < layout.Planes; plane++)
            {
                team.Run(this, Batches(onRows = !inverse), rows * columns);
                team.Run(this, Batches(onRows = inverse), rows * columns);
            }
        }

        [MethodImpl(Loop.Hot)]
        public void Run(int part, int thread)
        {
            if (layout.Planes < ManyPlanes)
            {
                Transform(plane, onRows, part);
                return;
            }

            foreach (bool alongRows in (ReadOnlySpan<bool>)[!inverse, inverse])
            {
                for (int batch = 0; batch < Batches(alongRows); batch++)
                {
                    Transform(part, alongRows, batch);
                }
            }
        }

        private int Batches(bool alongRows) => ((alongRows ? rows : frequencies) + Batch - 1) / Batch;

        [MethodImpl(Loop.Hot)]
        private void Transform(nint plane, bool alongRows, int batch)
        {
            int first = batch * Batch, count = Math.Min(Batch, (alongRows ? rows : frequencies) - first);
            nint row = (plane * rows) + (alongRows ? first : 0);
            byte* x = pixels + (row * columns * size), y = spectrum + (row * pitch * size);
            if (!alongRows)
            {
                lines.ColumnsInPlace(y + (2 * first * size), count, inverse);
            }
            else if (inverse)
            {
                lines.RowsInverse(y, x, count);
            }
            else
            {
                lines.RowsForward(x, y, count);
                for (y += 2 * frequencies * size; count > 0; count--, y += pitch * size)
                {
                    new Span<byte>(y, (pitch - (2 * frequencies)) * (int)size).Clear();
                }
            }
        }
    }
}
