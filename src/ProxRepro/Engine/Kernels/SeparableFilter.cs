using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>y(k) = Σ_t Taps[t]·x(k + First + t) along one axis, with periodic indices.</summary>
internal sealed record LineFilter(double[] Taps, int First)
{
    public const int MostTaps = 64;

    public LineFilter Adjoint() => new([.. Taps.Reverse()], -(First + Taps.Length - 1));
}

/// <summary>One line filter down the columns, and then another along each row while that is in the cache.</summary>
internal sealed unsafe record SeparableFilter(LineFilter Down, LineFilter Across) : Routine
{
    private const int RowsPerPart = 32;

    /// <summary>Whether a row's sums follow from the last row's, as one row enters and one leaves.</summary>
    private readonly bool slides = Down.Taps.Length > 3 && Down.Taps.All(tap => tap == Down.Taps[0]);

    public override double FilteringCost => 6 + (slides ? 3 : Down.Taps.Length) + Across.Taps.Length;

    public SeparableFilter Adjoint() => new(Down.Adjoint(), Across.Adjoint());

    public override double Run<TReal>(in Block<TReal> whole, Team team)
    {
        var rows = (FilteredRows<TReal>)(whole.Arguments.State ??= new FilteredRows<TReal>(this, whole.Layout, team));
        rows.Run(whole.Input(0), whole.Output());
        return 0;
    }

    private sealed class FilteredRows<TReal>(SeparableFilter filter, Layout layout, Team team) : IParallelWork
        where TReal : unmanaged, INumber<TReal>
    {
        private const int Margin = LineFilter.MostTaps;

        private readonly int rows = layout.Shape.Rows, columns = layout.Shape.Columns;
        private readonly int partsPerPlane = (layout.Shape.Rows + RowsPerPart - 1) / RowsPerPart;
        private readonly TReal[] down = Convert(filter.Down.Taps), across = Convert(filter.Across.Taps);
        private readonly TReal[] slide = Convert([1, filter.Down.Taps[0], -filter.Down.Taps[0]]);

        /// <summary>Two lines per thread, with margins for the periodic continuation.</summary>
        private readonly NdArray lines = new(new Shape(2 * team.Size, (layout.Shape.Columns + (2 * Margin) + 7) & ~7));
        private TReal* input, output;

        public void Run(TReal* x, TReal* y)
        {
            input = x;
            output = y;
            team.Run(this, layout.Planes * partsPerPlane, layout.Length);
        }

        [SkipLocalsInit]
        [MethodImpl(Loop.Hot)]
        public void Run(int part, int thread)
        {
            TReal** sources = stackalloc TReal*[LineFilter.MostTaps];
            var (plane, top) = (part / partsPerPlane, part % partsPerPlane * RowsPerPart);
            TReal* x = input + ((nint)plane * rows * columns), y = output + ((nint)plane * rows * columns);
            TReal* line = Line(2 * thread), last = Line((2 * thread) + 1);
            int end = Math.Min(rows, top + RowsPerPart), first = filter.Down.First, start = filter.Across.First;

            // A row is filtered across one turn late, when its stores have reached the cache.
            for (int row = top; row <= end; row++)
            {
                bool slides = filter.slides && row > top;
                for (int t = 0; t < (slides ? 1 : down.Length); t++)
                {
                    sources[t] = slides ? last : x + (Wrap(row + first + t, rows) * columns);
                }

                if (slides)
                {
                    sources[1] = x + (Wrap(row + first + down.Length - 1, rows) * columns);
                    sources[2] = x + (Wrap(row + first - 1, rows) * columns);
                }

                WeightedSum.Compute<TReal>(sources, slides ? slide : down, line, 0, row < end ? columns : 0);
                for (int t = 0; t < across.Length; t++)
                {
                    // The margins get the columns that the first and the last pixel reach.
                    line[start + t] = line[Wrap(start + t, columns)];
                    line[columns - 1 + start + t] = line[Wrap(columns - 1 + start + t, columns)];
                    sources[t] = last + start + t;
                }

                WeightedSum.Compute<TReal>(sources, across, y + ((row - 1) * columns), 0, row > top ? columns : 0);
                TReal* free = last;
                last = line;
                line = free;
            }
        }

        private static TReal[] Convert(double[] taps) => Array.ConvertAll(taps, TReal.CreateTruncating);

        [MethodImpl(Loop.Inline)]
        private static int Wrap(int index, int period) =>
            (uint)index < period ? index
            : (uint)(index + period) < period ? index + period
            : (uint)(index - period) < period ? index - period
            : ((index % period) + period) % period;

        private TReal* Line(int index) => (TReal*)((double*)lines.Address + (index * lines.Shape.Columns)) + Margin;
    }
}
