using System.Numerics.Tensors;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Transforms;

namespace ProxRepro;

/// <summary>
/// ½ Σ u v*(s² Id + Σ_g)⁻¹v: patches that are alike in a pilot image are to vary together as they do there. Each 6×6
/// patch on a grid of step 5 forms a group g with the 31 most like it in a window of 33×32. For each pixel of a
/// patch, v holds its 32 values in the group less their mean, and Σ_g is the covariance of the pilot's v. The weights u
/// make every pixel count about once. All of these are frozen, so the function is a convex quadratic.
/// </summary>
/// <remarks>
/// It takes x for an image plus white noise of deviation s, which <see cref="Filter"/> removes from a minimiser. The
/// planes share the groups of their sum. It keeps 350 bytes for each element.
/// </remarks>
public sealed class NonlocalPrior : ConvexFunction
{
    private readonly GroupLaplacian<double>[] planes;
    private readonly NdArray diagonal;

    /// <summary>Finds the groups and their covariances.</summary>
    /// <param name="pilot">An estimate of the image, such as the solution with total variation.</param>
    /// <param name="deviation">s: about the root mean square error of the pilot.</param>
    public NonlocalPrior(NdArray pilot, double deviation)
    {
        pilot = Require.FiniteCopy(pilot, "The pilot");
        Require.Positive(pilot.Length, "The number of the pilot's elements");
        var plane = new Shape(pilot.Shape.Rows, pilot.Shape.Columns);
        var deviations = NdArray.Filled(plane, Require.Positive(deviation, "The deviation"));
        var brightness = new NdArray(plane);
        for (int k = 0; k < pilot.Shape.Planes; k++)
        {
            TensorPrimitives.Add(brightness.AsSpan(), pilot.Plane(k), brightness.AsSpan());
        }

        using var team = new Team(Environment.ProcessorCount);
        Groups = new PatchGroups(brightness.AsSpan(), plane, shift: 0, team);
        (planes, diagonal) = (new GroupLaplacian<double>[pilot.Shape.Planes], new NdArray(pilot.Shape));
        for (int k = 0; k < planes.Length; k++)
        {
            (planes[k] = new()).Fit(Groups, pilot.Plane(k), deviations.AsSpan(), diagonal.Plane(k), team);
        }

        Lipschitz = TensorPrimitives.Max<double>(diagonal.AsSpan()) is > 0 and < double.PositiveInfinity and var bound
            ? bound
            : throw new ArgumentException("The square of the deviation is out of range. Rescale it with the pilot.");
    }

    /// <inheritdoc/>
    public override Shape? Shape => diagonal.Shape;

    /// <inheritdoc/>
    public override double? Lipschitz { get; }

    internal PatchGroups Groups { get; }

    internal override bool HasOnlyGradient => true;

    /// <summary>x without its white noise: at each pixel, the weighted mean of its groups' Wiener estimates.</summary>
    public NdArray Filter(NdArray x)
    {
        var change = Gradient(x);
        TensorPrimitives.Divide(change.AsSpan(), diagonal.AsSpan(), change.AsSpan());
        return x - change;
    }

    internal override Scalar Value(Signal x) => 0.5 * x.Dot(Gradient(x));

    internal override Signal Gradient(Signal x) =>
        x.Linear(x.Graph.Shared(planes, () => Product(x.Graph.Team)), x.Shape);

    internal override Signal Prox(Signal x, Scalar gamma) =>
        x.Graph.Shared(this, () => new IterativeSolver(x.Shape, Gradient, x.Graph)).Solve(x, gamma);

    private ArrayMap Product(Team team) => (x, _, result) =>
    {
        for (int k = 0, length = diagonal.Shape.PlaneLength; k < planes.Length; k++)
        {
            planes[k].Apply(x.Slice(k * length, length), result.Slice(k * length, length), team);
        }
    };
}
