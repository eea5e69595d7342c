using ProxRepro.Engine.Kernels;
using ProxRepro.Native;

namespace ProxRepro.Engine.Transforms;

/// <summary>Chooses the FFT back end and how hard to plan, and keeps the plans of recent sizes.</summary>
internal static class Planner
{
    /// <summary>
    /// Pixels × transforms from which measured plans, a third faster, repay a few tenths of a second.
    /// </summary>
    private const double WorthMeasuring = 1e8;

    private const int SmallestMeasuredImage = 64 * 64;
    private const int MostCachedSizes = 64;

    private static readonly Dictionary<Layout, FftwTransforms> Plans = [];
    private static readonly AsyncLocal<bool> Managed = new();

    private static readonly Lazy<bool> MayMeasure = new(() =>
    {
        bool repeatable = string.Equals(
            Environment.GetEnvironmentVariable("PROXREPRO_PLANNER"), "estimate", StringComparison.OrdinalIgnoreCase);
        if (!repeatable)
        {
            Fftw.SetTimeLimit(0.2);
            FftwWisdom.TryLoad(FftwWisdom.DefaultPath);
        }

        return !repeatable;
    });

    /// <summary>Makes the current flow of control use the fallback even where FFTW is installed.</summary>
    public static bool ForceManaged
    {
        get => Managed.Value;
        set => Managed.Value = value;
    }

    public static bool UsesFftw => !ForceManaged && FftwLibrary.IsAvailable;

    /// <summary>Whether any transform of this process has used the fallback.</summary>
    public static bool FellBack { get; set; }

    /// <summary>What a host should tell its user; null if FFTW is loaded, or was turned off on purpose.</summary>
    public static string? MissingFftwAdvice =>
        FftwLibrary.IsAvailable || Environment.GetEnvironmentVariable(FftwLibrary.PathVariable) is { Length: > 0 }
            ? null
            : $"FFTW is not loaded, so ProxRepro uses its managed FFT. {FftwLibrary.InstallHint}";

    public static LineTransforms For(Layout spectrum, int expectedUses) =>
        OwnTime.Without<LineTransforms>(() => UsesFftw ? Plan(spectrum, expectedUses) : Fallback(spectrum));

    private static ManagedTransforms Fallback(Layout spectrum)
    {
        FellBack = true;
        return new ManagedTransforms(spectrum);
    }

    private static FftwTransforms Plan(Layout spectrum, int expectedUses)
    {
        lock (FftwPlan.Planner)
        {
            bool measure = MayMeasure.Value && spectrum.Shape.PlaneLength >= SmallestMeasuredImage
                && (double)spectrum.Shape.Length * expectedUses >= WorthMeasuring;
            if (Plans.TryGetValue(spectrum, out var known) && (!measure || known.Effort == PlannerEffort.Measure))
            {
                return known;
            }

            if (Plans.Count >= MostCachedSizes)
            {
                Plans.Clear(); // Plans that are still in use stay alive through their users.
            }

            string? before = measure ? FftwWisdom.Export() : null;
            Plans[spectrum] = new FftwTransforms(spectrum, measure ? PlannerEffort.Measure : PlannerEffort.Estimate);
            if (measure && FftwWisdom.Export() != before)
            {
                FftwWisdom.TrySave(FftwWisdom.DefaultPath);
            }

            return Plans[spectrum];
        }
    }
}
