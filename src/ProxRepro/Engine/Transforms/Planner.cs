using System.Collections.Concurrent;
using System.Numerics;
using ProxRepro.Engine.Kernels;
using ProxRepro.Native;

namespace ProxRepro.Engine.Transforms;

/// <summary>Chooses the FFT back end, and keeps the plans of recent sizes.</summary>
internal static class Planner
{
    private const int MostCachedSizes = 64;

    private static readonly ConcurrentDictionary<string, LineTransforms> Plans = [];
    private static readonly AsyncLocal<bool> Managed = new();

    /// <summary>Makes the current flow of control use the fallback even where FFTW is installed.</summary>
    public static bool ForceManaged
    {
        get => Managed.Value;
        set => Managed.Value = value;
    }

    public static bool UsesFftw => !ForceManaged && FftwLibrary.IsAvailable;

    /// <summary>Whether any transform of this process has used the fallback.</summary>
    public static bool FellBack { get; private set; }

    /// <summary>What a host should tell its user; null if FFTW is loaded, or was turned off on purpose.</summary>
    public static string? MissingFftwAdvice =>
        FftwLibrary.IsAvailable || Environment.GetEnvironmentVariable(FftwLibrary.PathVariable) is { Length: > 0 }
            ? null
            : $"FFTW is not loaded, so ProxRepro uses its managed FFT. {FftwLibrary.InstallHint}";

    public static LineTransforms For(Layout spectrum, bool isSingle)
    {
        if (!ForceManaged && !FftwLibrary.IsAvailable)
        {
            FellBack = true;
        }

        if (Plans.Count >= MostCachedSizes)
        {
            Plans.Clear(); // Plans that are still in use stay alive through their users.
        }

        bool native = UsesFftw && (!isSingle || FftwLibrary.HasSingle);
        return Plans.GetOrAdd(
            $"{spectrum.Shape} {native} {isSingle}",
            _ => OwnTime.Without(() => Create(spectrum, native, isSingle, Loop.IsWide)));
    }

    public static LineTransforms Create(Layout spectrum, bool native, bool isSingle, bool isWide) =>
        isSingle ? Create<float>(spectrum, native, isWide) : Create<double>(spectrum, native, isWide);

    private static LineTransforms Create<TReal>(Layout spectrum, bool native, bool isWide)
        where TReal : unmanaged, INumber<TReal> => (native, isWide) switch
        {
            (true, true) => new FftwTransforms<WideLanes<TReal>, TReal>(spectrum),
            (true, false) => new FftwTransforms<PortableLanes<TReal>, TReal>(spectrum),
            (false, true) => new ManagedTransforms<WideLanes<TReal>, TReal>(spectrum),
            (false, false) => new ManagedTransforms<PortableLanes<TReal>, TReal>(spectrum),
        };
}
