using System.Text.RegularExpressions;
using ProxRepro.Solvers;

namespace ProxRepro.Reporting;

/// <summary>A problem, the curves to run on it, and the data to keep with the results.</summary>
/// <param name="Problem">The problem that every curve solves.</param>
/// <param name="Curves">The curves, in the order of their columns.</param>
public sealed partial record Experiment(Problem Problem, IReadOnlyList<Curve> Curves)
{
    internal const int DefaultIterations = 500;

    /// <summary>The number of iterations that the tables and plots show.</summary>
    public int Iterations { get; init; } = DefaultIterations;

    /// <summary>The number of iterations whose objective is also tabulated; 0 for none.</summary>
    public int CostIterations { get; init; }

    /// <summary>The iteration at which each curve's image is kept; 0 for none.</summary>
    public int Snapshot { get; init; }

    /// <summary>The starting point; null for zero.</summary>
    public NdArray? Start { get; init; }

    /// <summary>For a problem in the plane: records the iterates themselves instead of their distances.</summary>
    public bool Orbits { get; init; }

    /// <summary>The true image, against which PSNR is measured.</summary>
    public NdArray? Original { get; init; }

    /// <summary>Degraded images by name, which are shown and saved.</summary>
    public IReadOnlyDictionary<string, NdArray> Observations { get; init; } = new Dictionary<string, NdArray>();

    /// <summary>Further inputs by name, which are only saved.</summary>
    public IReadOnlyDictionary<string, NdArray> Data { get; init; } = new Dictionary<string, NdArray>();

    /// <summary>Every input array, under the name of its file.</summary>
    internal IEnumerable<KeyValuePair<string, NdArray>> Inputs =>
        Original is null ? Observations.Concat(Data) : Observations.Concat(Data).Prepend(new("original", Original));

    /// <summary>The S and P variants of every algorithm that applies to a problem, with default steps.</summary>
    internal static Experiment ComparingActivations(Problem problem)
    {
        Curve[] candidates =
        [
            new("FB", Algorithm.ForwardBackward, Activation.Gradient),
            new("CD", Algorithm.InertialForwardBackward, Activation.Gradient),
            new("DR", Algorithm.DouglasRachford, Activation.Proximal),
            new("FBF_Expl", Algorithm.ForwardBackwardForward, Activation.Gradient),
            new("FBF_Imp", Algorithm.ForwardBackwardForward, Activation.Proximal),
            new("FB_Expl", Algorithm.PrimalDual, Activation.Gradient),
            new("FB_Imp", Algorithm.PrimalDual, Activation.Proximal),
            new("KT_Expl", Algorithm.Projective, Activation.Gradient),
            new("KT_Imp", Algorithm.Projective, Activation.Proximal),
        ];
        if (!problem.Terms.Any(term => term.Function.Lipschitz is not null && term.Activation == Activation.Auto))
        {
            throw new ArgumentException(
                "S and P are the same here, because the problem has no smooth term whose activation is left open. " +
                "Add one with Add-ProxTerm, without -Activation.");
        }

        return new Experiment(problem, [.. candidates.Where(curve => Applies(curve, problem))]);
    }

    /// <summary>Throws if a name cannot be a column or a file, or if the parts do not fit together.</summary>
    internal void Validate()
    {
        if (Curves.Count == 0)
        {
            throw new ArgumentException("The experiment has no curve. Give it one made by New-ProxCurve.");
        }

        CheckNames("curve", Curves.Select(curve => curve.Name), "n", "time_");
        CheckNames("array", Inputs.Select(input => input.Key), "limit", "limit_");
        if (Orbits && Problem.Shape.Length != 2)
        {
            throw new ArgumentException($"Orbits need two unknowns, but the problem's shape is {Problem.Shape}.");
        }

        if (Original is not null && Original.Shape != Problem.Shape)
        {
            throw new ArgumentException(
                $"The original is {Original.Shape} and the problem {Problem.Shape}. Give them the same shape.");
        }
    }

    private static bool Applies(Curve curve, Problem problem)
    {
        try
        {
            _ = StepSpace.For(problem, curve.Algorithm, curve.Activation);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static void CheckNames(string kind, IEnumerable<string> names, string reserved, string reservedPrefix)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { reserved };
        foreach (string name in names)
        {
            if (!Identifier().IsMatch(name) || name.StartsWith(reservedPrefix, StringComparison.OrdinalIgnoreCase)
                || !taken.Add(name))
            {
                throw new ArgumentException(
                    $"'{name}' cannot name this {kind}. Use each name once, made of a letter and then letters, " +
                    $"digits or underscores; '{reserved}' and '{reservedPrefix}...' are reserved.");
            }
        }
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_]*\z")]
    private static partial Regex Identifier();
}
