using System.Runtime.CompilerServices;

namespace ProxRepro.Engine.Kernels;

/// <summary>Takes the points First + k·Step of an array, or as the adjoint puts them back among zeros.</summary>
internal sealed unsafe record GridCopy(Voxel Whole, Voxel Part, Voxel First, Voxel Step, bool IsAdjoint = false)
    : Routine
{
    /// <summary>Where a row of the part, counted through all slices, starts in the whole.</summary>
    public int Start(int line) => Whole.IndexOf(
        new(First.Slice + (line / Part.Row * Step.Slice), First.Row + (line % Part.Row * Step.Row), First.Column));

    [MethodImpl(Loop.Hot)]
    public override double Run<TReal>(in Block<TReal> whole, Team team)
    {
        TReal* all = IsAdjoint ? whole.Output() : whole.Input(0), part = IsAdjoint ? whole.Input(0) : whole.Output();
        int width = Part.Column, step = Step.Column, cleared = 0;
        for (int line = 0; line < Part.Slice * Part.Row; line++, part += width)
        {
            int start = Start(line), end = start + ((width - 1) * step) + 1;
            if (IsAdjoint)
            {
                new Span<TReal>(all + cleared, (step == 1 ? start : end) - cleared).Clear();
                cleared = end;
            }

            TReal* from = IsAdjoint ? part : all + start, to = IsAdjoint ? all + start : part;
            var (fromStep, toStep) = IsAdjoint ? (1, step) : (step, 1);
            new Span<TReal>(from, step == 1 ? width : 0).CopyTo(new(to, width));
            for (int k = 0; step > 1 && k < width; k++)
            {
                to[k * toStep] = from[k * fromStep];
            }
        }

        new Span<TReal>(all + cleared, IsAdjoint ? (Whole.Slice * Whole.Row * Whole.Column) - cleared : 0).Clear();
        return 0;
    }
}
