using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>One term of a stencil: its component gains Weight·x(p + Offset) at the positions p below Valid.</summary>
internal readonly record struct Tap(int Component, Voxel Offset, double Weight, Voxel Valid);

/// <summary>
/// Finite differences of each plane or of one volume, or their adjoint. Each input plane gives one output plane per
/// component, which is zero wherever a tap of that component would leave the grid.
/// </summary>
internal sealed unsafe record Stencil(Voxel Grid, Tap[] Taps, bool IsAdjoint = false) : FusibleKernel
{
    private readonly int components = Taps[^1].Component + 1;

    public override bool ReadsNeighbours => true;

    public override (int Start, int End) Margins => (IsAdjoint ? Reach : 0, Reach);

    private int Reach => Taps.Max(tap => Grid.IndexOf(tap.Offset));

    public override Layout Domain(Layout input) => new(new Shape(Grid.Slice * Grid.Row, Grid.Column));

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> block)
    {
        TReal** sources = stackalloc TReal*[Taps.Length];
        Span<TReal> weights = stackalloc TReal[Taps.Length];
        Span<(int From, int To)> spans = stackalloc (int, int)[Taps.Length];
        for (int done = 0, count; done < block.Length; done += count)
        {
            // One piece of a row at a time. Each tap applies to a span of its columns.
            var at = Grid.PositionOf(block.Start + done);
            count = Math.Min(Grid.Column - at.Column, block.Length - done);
            for (int plane = 0; plane < Outputs(block.Planes); plane++)
            {
                int used = 0;
                foreach (ref readonly var tap in Taps.AsSpan())
                {
                    var origin = IsAdjoint ? at - tap.Offset : at;
                    if (Serves(tap, plane) && tap.Valid.HasRow(origin))
                    {
                        sources[used] = block.Input(0, InputPlane(tap, plane)) + done + Shift(tap);
                        weights[used] = Real.From<TReal>(tap.Weight);
                        spans[used++] = (-origin.Column, tap.Valid.Column - origin.Column);
                    }
                }

                Sum<TReal>(sources, weights[..used], spans[..used], block.Output(plane) + done, count);
            }
        }

        return 0;
    }

    public override void Trace(IPosition at)
    {
        for (int plane = 0; plane < Outputs(at.Layout.Planes); plane++)
        {
            Tap[] taps = Array.FindAll(Taps, tap => Serves(tap, plane));
            Symbol Term(Tap tap)
            {
                var x = at.Input(0, InputPlane(tap, plane), Shift(tap));
                return IsAdjoint ? x * Mask(at, tap.Valid, Shift(tap)) : x;
            }

            var sum = taps[1..].Aggregate(
                Term(taps[0]) * taps[0].Weight, (partial, tap) => Symbol.MultiplyAdd(Term(tap), tap.Weight, partial));
            at.Output(plane, IsAdjoint ? sum : sum * Mask(at, taps[0].Valid, 0));
        }
    }

    [MethodImpl(Loop.Hot)]
    private static void Sum<TReal>(
        TReal** sources, ReadOnlySpan<TReal> weights, ReadOnlySpan<(int From, int To)> spans, TReal* output, int count)
        where TReal : unmanaged, INumber<TReal>
    {
        int from = 0, to = count;
        foreach (var span in spans)
        {
            (from, to) = (Math.Max(from, span.From), Math.Min(to, span.To));
        }

        WeightedSum.Compute(sources, weights, output, from, to);
        for (int i = 0; i < count; i++)
        {
            if (i >= from && i < to)
            {
                i = to - 1;
                continue;
            }

            output[i] = TReal.Zero;
            for (int k = 0; k < spans.Length; k++)
            {
                output[i] += i >= spans[k].From && i < spans[k].To ? weights[k] * sources[k][i] : TReal.Zero;
            }
        }
    }

    private int Outputs(int planes) => IsAdjoint ? planes / components : planes * components;

    private bool Serves(in Tap tap, int output) => IsAdjoint || tap.Component == output % components;

    private int InputPlane(in Tap tap, int output) =>
        IsAdjoint ? (output * components) + tap.Component : output / components;

    private int Shift(in Tap tap) => IsAdjoint ? -Grid.IndexOf(tap.Offset) : Grid.IndexOf(tap.Offset);

    /// <summary>1 where the position is valid. The slowest axis is not at its end where a fused loop runs.</summary>
    private Symbol Mask(IPosition at, Voxel valid, int offset)
    {
        bool byRow = Grid.Slice > 1 && valid.Row < Grid.Row;
        double Inside(int k) => k % Grid.Column < valid.Column && (!byRow || k / Grid.Column < valid.Row) ? 1 : 0;
        return byRow || valid.Column < Grid.Column
            ? at.Periodic((Grid, valid), byRow ? Grid.Row * Grid.Column : Grid.Column, Inside, offset)
            : 1;
    }
}
