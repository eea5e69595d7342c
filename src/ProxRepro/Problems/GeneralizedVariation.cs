namespace ProxRepro;

/// <summary>
/// Total generalised variation of second order: the least α₁‖Dx − w‖₁,₂ + α₀‖Ew‖₁,₂ over fields w of slopes. It keeps
/// edges as total variation does, and costs nothing on a ramp, which total variation turns into stairs.
/// </summary>
public static class GeneralizedVariation
{
    /// <summary>
    /// The problem with this penalty added. It has no prox of its own, so the slopes become unknowns too: for an image
    /// of n planes the new problem has 3n, and the first n are the image.
    /// </summary>
    /// <param name="problem">A problem whose unknown is an image, with all its other terms.</param>
    /// <param name="weight">α₁, the price of a jump.</param>
    /// <param name="secondWeight">α₀, the price of a change of slope; null for 2α₁.</param>
    public static Problem AddTo(Problem problem, double weight, double? secondWeight = null)
    {
        if (problem.Shape.Rank == 1)
        {
            throw new ArgumentException($"TGV takes an image. Give the signal the shape 1×{problem.Shape}.");
        }

        Require.Positive(weight, "The weight");
        double second = Require.Positive(secondWeight ?? (2 * weight), "The second weight");
        var space = new ProductSpace(problem.Shape, new ImageGradient(problem.Shape).OutputShape);
        var (image, slopes) = (space.Parts[0], space.Parts[1]);
        var lifted = new Problem(space.Shape, problem.Function is { } f ? new SeparableSum(space, f, null) : null);
        foreach (var term in problem.Terms)
        {
            var op = term.Operator is Identity ? image : term.Operator * image;
            lifted = lifted.Add(term.Function, op, term.Activation, term.Name);
        }

        var strain = new SymmetrizedGradient(slopes.OutputShape) * slopes;
        return lifted
            .Add(Penalty.MixedNorm(weight), new SlopeError(space), name: "TGV, first order")
            .Add(Penalty.MixedNorm(SlopeError.Unit * second), strain, name: "TGV, second order");
    }
}
