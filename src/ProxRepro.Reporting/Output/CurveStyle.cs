using OxyPlot;

namespace ProxRepro.Reporting;

/// <summary>The paper's look for a curve: a colour for each algorithm, dashed for S and solid for P.</summary>
internal static class CurveStyle
{
    private static readonly OxyColor Green = OxyColor.FromRgb(0, 125, 0);

    private static readonly OxyColor[] Spares =
        [OxyColors.DarkOrange, OxyColors.Purple, OxyColors.Teal, OxyColors.SaddleBrown, OxyColors.DeepPink];

    /// <summary>The algorithm in words, with its number in the paper.</summary>
    public static string Describe(Algorithm algorithm) => algorithm switch
    {
        Algorithm.ForwardBackward => "forward-backward (3.1)",
        Algorithm.InertialForwardBackward => "inertial forward-backward (3.3)",
        Algorithm.DouglasRachford => "Douglas-Rachford (3.5)",
        Algorithm.ForwardBackwardForward => "forward-backward-forward (3.7)",
        Algorithm.PrimalDual => "primal-dual (3.9)",
        Algorithm.Projective => "projective (3.11)",
        Algorithm.ProximalPoint => "proximal point",
        _ => "chosen by the solver",
    };

    public static string Label(Curve curve) => $"{curve.Name}: {Describe(curve.Algorithm)}" + curve.Activation switch
    {
        Activation.Auto => "",
        Activation.Gradient => ", S",
        _ => ", P",
    };

    public static double[]? Dashes(Curve curve) => IsDashed(curve) ? [7, 4] : null;

    /// <summary>A colour for each curve. An S/P pair shares one; a pair whose own is taken gets a spare.</summary>
    public static OxyColor[] Colours(IReadOnlyList<Curve> curves)
    {
        var looks = curves.Select(curve => (curve.Algorithm, IsDashed(curve))).ToArray();
        var pairs = looks.Select((look, index) => (look.Algorithm, looks[..index].Count(other => other == look)));
        var taken = new HashSet<OxyColor>();
        var colours = pairs.Distinct().ToDictionary(
            pair => pair, pair => Spares.Prepend(Colour(pair.Algorithm)).FirstOrDefault(taken.Add, OxyColors.Gray));
        return [.. pairs.Select(pair => colours[pair])];
    }

    private static bool IsDashed(Curve curve) => curve.Activation == Activation.Gradient;

    private static OxyColor Colour(Algorithm algorithm) => algorithm switch
    {
        Algorithm.ForwardBackward or Algorithm.PrimalDual => Green,
        Algorithm.InertialForwardBackward or Algorithm.ForwardBackwardForward => OxyColors.Blue,
        Algorithm.Auto => OxyColors.Black,
        _ => OxyColors.Red,
    };
}
