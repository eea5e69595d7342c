using System.Runtime.InteropServices;
using unsafe PlanComplex =
    delegate* unmanaged[Cdecl]<int, int*, int, nint, nint, int, int, nint, nint, int, int, int, uint, nint>;
using unsafe PlanReal =
    delegate* unmanaged[Cdecl]<int, int*, int, nint, nint, int, int, nint, nint, int, int, uint, nint>;

namespace ProxRepro.Native;

/// <summary>The kinds of transform, with FFTW's signs for the complex ones.</summary>
internal enum FftwKind
{
    Forward = -1,
    Inverse = 1,
    RealToComplex,
    ComplexToReal,
}

/// <summary>Where lines lie: the first element, and the steps along a line and between lines, in elements.</summary>
internal readonly record struct FftwLines(nint Start, int Stride, int Distance);

/// <summary>The entry points of FFTW 3 in one precision. Only executing a plan is thread-safe.</summary>
internal sealed unsafe class Fftw(nint library, string prefix)
{
    /// <summary>FFTW_UNALIGNED and FFTW_ESTIMATE of fftw3.h.</summary>
    private const uint Unaligned = 1 << 1, Estimate = 1 << 6;

    public static Lock Planner { get; } = new();

    public static Fftw Double => field ??= new(FftwLibrary.DoubleHandle, "fftw_");

    public static Fftw Single => field ??= new(FftwLibrary.SingleHandle, "fftwf_");

    /// <summary>
    /// A plan for other arrays of the same layout, which start on 16-byte boundaries if it is aligned. It is estimated
    /// and not measured, so it is made at once and is the same in every run.
    /// </summary>
    public FftwPlan Plan(FftwKind kind, int length, int count, FftwLines x, FftwLines y, bool aligned = true)
    {
        string name = kind == FftwKind.RealToComplex ? "dft_r2c" : kind == FftwKind.ComplexToReal ? "dft_c2r" : "dft";
        var ((from, step, gap), (to, toStep, toGap)) = (x, y);
        uint flags = aligned ? Estimate : Estimate | Unaligned;
        nint create = Export($"plan_many_{name}"), plan;
        lock (Planner)
        {
            plan = kind is FftwKind.Forward or FftwKind.Inverse
                ? ((PlanComplex)create)(1, &length, count, from, 0, step, gap, to, 0, toStep, toGap, (int)kind, flags)
                : ((PlanReal)create)(1, &length, count, from, 0, step, gap, to, 0, toStep, toGap, flags);
        }

        return plan != 0
            ? new FftwPlan(plan, Export($"execute_{name}"), Export("destroy_plan"))
            : throw new NotSupportedException(
                $"FFTW could not plan a transform. Set {FftwLibrary.PathVariable}=none to work without it.");
    }

    private nint Export(string name) => NativeLibrary.GetExport(library, prefix + name);
}
