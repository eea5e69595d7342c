using static ProxRepro.CheckResult;

namespace ProxRepro;

/// <summary>The tests behind <see cref="Check.Operator"/>.</summary>
internal sealed class OperatorChecks(LinearOperator op)
{
    private const double Tolerance = 1e-10;
    private const int PowerSteps = 30;

    private static readonly double[] Sizes = [1e-3, 1, 1e3];

    private readonly Random random = new(1);

    public IEnumerable<CheckResult> Run()
    {
        yield return Of(
            "Linear",
            Sizes.SelectMany(size => new[]
            {
                Nonlinearity(op.Apply, op.InputShape, size), Nonlinearity(op.Adjoint, op.OutputShape, size),
            }),
            Tolerance,
            "L(x − 3z) differs from Lx − 3Lz, or the same holds for L*. Move offsets and clipping into a function.");
        var adjoint = Of(
            "Adjoint",
            Sizes.Select(AdjointError),
            Tolerance,
            "⟨Lx, y⟩ differs from ⟨x, L*y⟩. The adjoint is the transpose, not the inverse: check signs and borders.");
        yield return adjoint;
        if (adjoint.Passed)
        {
            double reached = Stretch();
            yield return Of(
                "Norm",
                [Excess(reached, op.Norm, reached)],
                Tolerance,
                $"The norm is at least {Require.Show(reached)}. Give a larger one, or none to have it estimated.");
        }
    }

    private double Nonlinearity(Func<NdArray, NdArray> map, Shape shape, double size)
    {
        NdArray x = Check.Draw(random, shape, size), z = Check.Draw(random, shape, size), a = map(x), b = 3 * map(z);
        return Mismatch(map(x - (3 * z)), a - b, a.Norm() + b.Norm());
    }

    private double AdjointError(double size)
    {
        NdArray x = Check.Draw(random, op.InputShape, size), y = Check.Draw(random, op.OutputShape, 1);
        NdArray image = op.Apply(x), back = op.Adjoint(y);
        return Excess(Math.Abs(image.Dot(y) - x.Dot(back)), 0, (image.Norm() * y.Norm()) + (x.Norm() * back.Norm()));
    }

    /// <summary>A lower bound on the norm, by power iteration.</summary>
    private double Stretch()
    {
        var (x, stretch) = (Check.Draw(random, op.InputShape, 1), 0.0);
        for (int n = 0; n < PowerSteps && x.Norm() > 0; n++)
        {
            var image = op.Apply(1 / x.Norm() * x);
            (x, stretch) = (op.Adjoint(image), image.Norm());
        }

        return stretch;
    }
}
