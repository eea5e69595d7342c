using System.Runtime.InteropServices;

namespace ProxRepro.Native;

/// <summary>The entry points of FFTW 3 in double precision. Only the execute calls are thread-safe.</summary>
internal static unsafe partial class Fftw
{
    public const string Library = "fftw3";

    [LibraryImport(Library, EntryPoint = "fftw_plan_many_dft_r2c")]
    public static partial FftwPlan PlanRealToComplex(
        int rank, in int n, int count, double* input, int* inputEmbed, int inputStride, int inputDistance,
        double* output, int* outputEmbed, int outputStride, int outputDistance, PlannerEffort flags);

    [LibraryImport(Library, EntryPoint = "fftw_plan_many_dft_c2r")]
    public static partial FftwPlan PlanComplexToReal(
        int rank, in int n, int count, double* input, int* inputEmbed, int inputStride, int inputDistance,
        double* output, int* outputEmbed, int outputStride, int outputDistance, PlannerEffort flags);

    [LibraryImport(Library, EntryPoint = "fftw_plan_many_dft")]
    public static partial FftwPlan PlanComplex(
        int rank, in int n, int count, double* input, int* inputEmbed, int inputStride, int inputDistance,
        double* output, int* outputEmbed, int outputStride, int outputDistance, int sign, PlannerEffort flags);

    [LibraryImport(Library, EntryPoint = "fftw_plan_r2r_1d")]
    public static partial FftwPlan PlanRealToReal(int n, double* input, double* output, int kind, PlannerEffort flags);

    [LibraryImport(Library, EntryPoint = "fftw_execute_r2r")]
    public static partial void ExecuteRealToReal(nint plan, double* input, double* output);

    [LibraryImport(Library, EntryPoint = "fftw_execute_dft_r2c")]
    public static partial void ExecuteRealToComplex(nint plan, double* input, double* output);

    [LibraryImport(Library, EntryPoint = "fftw_execute_dft_c2r")]
    public static partial void ExecuteComplexToReal(nint plan, double* input, double* output);

    [LibraryImport(Library, EntryPoint = "fftw_execute_dft")]
    public static partial void ExecuteComplex(nint plan, double* input, double* output);

    [LibraryImport(Library, EntryPoint = "fftw_destroy_plan")]
    public static partial void DestroyPlan(nint plan);

    [LibraryImport(Library, EntryPoint = "fftw_set_timelimit")]
    public static partial void SetTimeLimit(double seconds);

    [LibraryImport(Library, EntryPoint = "fftw_import_wisdom_from_string", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int ImportWisdom(string wisdom);

    [LibraryImport(Library, EntryPoint = "fftw_export_wisdom")]
    public static partial void ExportWisdom(delegate* unmanaged[Cdecl]<byte, nint, void> write, nint state);
}
