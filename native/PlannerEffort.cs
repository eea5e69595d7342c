namespace ProxRepro.Native;

/// <summary>FFTW's planner flags, with the values of fftw3.h.</summary>
[Flags]
internal enum PlannerEffort : uint
{
    /// <summary>Times candidate plans, overwriting the arrays. The choice can differ between runs.</summary>
    Measure = 0,

    /// <summary>Assumes nothing about the alignment of the arrays.</summary>
    Unaligned = 1 << 1,

    /// <summary>Picks a plan at once, or a measured one if wisdom has it.</summary>
    Estimate = 1 << 6,
}
