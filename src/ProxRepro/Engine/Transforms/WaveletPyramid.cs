using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Transforms;

/// <summary>
/// The levels of a periodic wavelet transform or of its inverse, with their workspace. On each axis, low_i = Σ h_k
/// x_{2i+k} and high_i = Σ (−1)^k h_{n−1−k} x_{2i+k}. A level filters two rows down the columns, and then along
/// themselves while they are in the cache. Either way each step makes two lines out of n.
/// </summary>
internal sealed unsafe class WaveletPyramid : IParallelWork
{
    private const int PairsPerPart = 8;

    private readonly (int Rows, int Columns)[] levels;
    private readonly bool inverse;
    private readonly Team team;
    private readonly int taps, pitch, lineLength;

    /// <summary>The weights of the first and of the second output line.</summary>
    private readonly NdArray weights;
    private readonly NdArray plane, lines;
    private double* source, target;
    private int rows, columns;

    public WaveletPyramid(double[] filter, (int Rows, int Columns)[] levels, bool inverse, Team team)
    {
        (this.levels, this.inverse, this.team) = (levels, inverse, team);
        (taps, pitch) = (filter.Length, levels[0].Columns);
        lineLength = (pitch + taps + 7) & ~7;
        plane = new NdArray(new Shape(levels[0].Rows, pitch));
        lines = new NdArray(new Shape(4 * team.Size, lineLength));
        weights = new NdArray(new Shape(2, taps));
        for (int k = 0; k < taps; k++)
        {
            double low = filter[k], high = (k % 2 == 0 ? 1 : -1) * filter[taps - 1 - k];
            if (inverse)
            {
                // x_{2i+p} = Σ_m h_{2m+p} low_{i−m} + g_{2m+p} high_{i−m}, in the order of rising i − m.
                int place = taps - 2 - (k & ~1);
                (weights[k % 2, place], weights[k % 2, place + 1]) = (low, high);
            }
            else
            {
                (weights[0, k], weights[1, k]) = (low, high);
            }
        }
    }

    public void Run(ReadOnlySpan<double> input, double _, Span<double> output)
    {
        double* work = (double*)plane.Address;
        fixed (double* x = input, y = output)
        {
            for (int start = 0; start < input.Length; start += plane.Length)
            {
                target = y + start;
                if (inverse)
                {
                    Copy(x + start, work, levels[0]);
                }

                for (int done = 0; done < levels.Length; done++)
                {
                    int level = inverse ? levels.Length - 1 - done : done;
                    if (done > 0)
                    {
                        Copy(target, work, levels[inverse ? level + 1 : level]);
                    }

                    source = inverse || done > 0 ? work : x + start;
                    (rows, columns) = levels[level];
                    team.Run(this, (rows / 2 / PairsPerPart) + 1, rows * columns);
                }
            }
        }
    }

    [MethodImpl(Loop.Hot)]
    public void Run(int part, int thread)
    {
        double* first = (double*)lines.Address + (4 * thread * lineLength), second = first + lineLength;
        double* spare = second + lineLength;
        double** inputs = stackalloc double*[taps];
        int pairs = rows / 2, firstHigh = rows - pairs;
        for (int i = part * PairsPerPart; i < Math.Min(pairs, (part + 1) * PairsPerPart); i++)
        {
            for (int k = 0; k < taps; k++)
            {
                int pair = Wrap(i + (k / 2), pairs);
                inputs[k] = source + (pitch * (inverse ? pair + (k % 2 * firstHigh) : (2 * pair) + (k % 2)));
            }

            Loops<double>.For(columns, new TwoSums(inputs, (double*)weights.Address, taps, first, second));
            AlongRow(first, target + (pitch * (inverse ? 2 * i : i)), spare, inputs);
            AlongRow(second, target + (pitch * (inverse ? (2 * i) + 1 : firstHigh + i)), spare, inputs);
        }

        if (rows % 2 == 1 && part == 0)
        {
            Copy(source + (pitch * (inverse ? pairs : rows - 1)), first, (1, columns));
            AlongRow(first, target + (pitch * (inverse ? rows - 1 : pairs)), spare, inputs);
        }
    }

    /// <summary>The pair that stands at a place of a filter's window, which for the inverse reaches back.</summary>
    [MethodImpl(Loop.Inline)]
    private int Wrap(int place, int pairs)
    {
        int pair = inverse ? place - (taps / 2) + 1 : place;
        return (uint)pair < pairs ? pair : ((pair % pairs) + pairs) % pairs;
    }

    /// <summary>One level along a row. It destroys the input.</summary>
    [MethodImpl(Loop.Hot)]
    private void AlongRow(double* input, double* output, double* spare, double** inputs)
    {
        int pairs = columns / 2, firstHigh = columns - pairs;
        if (columns % 2 == 1)
        {
            output[inverse ? columns - 1 : pairs] = input[inverse ? pairs : columns - 1];
        }

        if (pairs == 0)
        {
            return;
        }

        double* a = spare, b = spare + lineLength, partner = input + (inverse ? firstHigh : 1);
        for (int i = 0, stride = inverse ? 1 : 2, end = pairs + (taps / 2) - 1; i < end; i++)
        {
            int at = stride * Wrap(i, pairs);
            a[i] = input[at];
            b[i] = partner[at];
        }

        for (int k = 0; k < taps; k++)
        {
            inputs[k] = (k % 2 == 0 ? a : b) + (k / 2);
        }

        double* sums = inverse ? input : output;
        Loops<double>.For(pairs, new TwoSums(inputs, (double*)weights.Address, taps, sums, sums + firstHigh));
        for (int i = 0; inverse && i < pairs; i++)
        {
            output[2 * i] = sums[i];
            output[(2 * i) + 1] = sums[firstHigh + i];
        }
    }

    private void Copy(double* from, double* to, (int Rows, int Columns) size)
    {
        for (int row = 0; row < size.Rows; row++, from += pitch, to += pitch)
        {
            new ReadOnlySpan<double>(from, size.Columns).CopyTo(new(to, size.Columns));
        }
    }

    private readonly struct TwoSums(double** inputs, double* weights, int taps, double* first, double* second)
        : ILoopBody<double>
    {
        [MethodImpl(Loop.Inline)]
        public void At<T>(nint i)
            where T : struct, ILanes<T>, IVector<T, double>
        {
            T a = 0, b = 0;
            for (int k = 0; k < taps; k++)
            {
                var x = T.Load(inputs[k] + i);
                a = T.MultiplyAdd(x, weights[k], a);
                b = T.MultiplyAdd(x, weights[taps + k], b);
            }

            a.Store(first + i);
            b.Store(second + i);
        }
    }
}
