using System.Numerics;
using System.Runtime.CompilerServices;
using ProxRepro.Engine.Formulas;
using ProxRepro.Engine.Kernels;

namespace ProxRepro;

/// <summary>The closure of {x : ∠x̂ = θ}: each Fourier coefficient lies on the ray from 0 at angle θ(k).</summary>
public sealed class KnownPhase : ConvexSet
{
    private readonly Layout layout;
    private readonly NdArray directions;

    /// <summary>Creates the set from the phase of a real image, as <see cref="Fourier.Phase"/> gives it.</summary>
    public KnownPhase(NdArray phase)
    {
        var theta = Require.FiniteCopy(phase, "The phase");
        var (rows, columns) = (theta.Shape.Rows, theta.Shape.Columns);
        layout = new Layout(theta.Shape, IsSpectrum: true);
        directions = Fourier.Tabulate(theta.Shape, (plane, i, j) =>
        {
            // A real image has θ(−k) = −θ(k). Where the data disagree, only x̂(k) = 0 lies on both rays.
            var direction = Complex.FromPolarCoordinates(1, theta[plane, i, j]);
            var mirrored = Complex.FromPolarCoordinates(1, -theta[plane, (rows - i) % rows, (columns - j) % columns]);
            var sum = direction + mirrored;
            return Complex.Abs(direction - mirrored) < 1e-4 ? sum / Complex.Abs(sum) : 0;
        });
    }

    /// <inheritdoc/>
    public override Shape? Shape => layout.Shape;

    internal override bool ActsOnSpectrum => true;

    internal override Signal Project(Signal x) => x.Spectrum().ZipComplex(directions, layout, default(OnRay)).Image();

    internal override Signal Gap(Signal x) => x.Spectrum().ZipComplex(directions, layout, default(OffRay)).Image();

    internal override Scalar Support(Signal y) => Membership.OfGap(Project(y).Norm(), y.Norm());

    /// <summary>max(0, Re(x·conj y))·y.</summary>
    private readonly record struct OnRay : IComplexFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T swapped, T y, T real, T imaginary, T sign)
            where T : struct, ILanes<T> =>
            T.Max(0, T.MultiplyAdd(x, y, swapped * T.IfLess(sign, 0, imaginary, real))) * y;
    }

    private readonly record struct OffRay : IComplexFormula
    {
        [MethodImpl(Loop.Inline)]
        public T At<T>(T x, T swapped, T y, T real, T imaginary, T sign)
            where T : struct, ILanes<T> => x - default(OnRay).At(x, swapped, y, real, imaginary, sign);
    }
}
