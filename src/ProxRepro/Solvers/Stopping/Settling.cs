using ProxRepro.Engine.Formulas;

namespace ProxRepro.Solvers;

/// <summary>
/// Estimates how far x is from its limit. If that distance falls as n^−p, it is ρ/p, where ρ = ‖dx/d ln n‖ is the speed
/// of x, and p shows in how fast ρ falls. Faster convergence only makes the estimate safer.
/// </summary>
internal sealed class Settling
{
    private const int FirstLook = 10;
    private const double Spacing = 1.2;
    private const double LeastPower = 0.05, MostPower = 1.5;

    /// <summary>The size of x counts for at most this many times its spread, and this many lengths.</summary>
    private const double Spreads = 3, Lengths = 100;

    /// <summary>
    /// An unknown that no curved term holds, such as a missing pixel, can creep along a flat valley for long. That
    /// shows only once the others rest, so the distance counts as at least this many times the speed.
    /// </summary>
    private const double Creep = 5;

    private readonly List<(int Iteration, double Speed, double Residual)> looks = new(128);
    private readonly CompiledProgram look, survey;
    private readonly Scalar change, norm, size, unheld;
    private readonly double level, root;
    private int last = -1;

    /// <param name="point">x.</param>
    /// <param name="forces">The parts of the problem.</param>
    /// <param name="level">The distance to stop at, relative to the size of x.</param>
    public Settling(Variable point, Force[] forces, double level)
    {
        var (x, graph) = (point.Value, point.Value.Graph);
        var before = Variable.Zero(graph, x.Layout);
        (this.level, root) = (level, Math.Sqrt(x.Shape.Length));
        (change, norm) = ((x - before.Value).Norm() / root, x.Norm() / root);
        var spread = Typical.Size(x, Typical.Most, centred: true);
        size = Scalar.Zip(Typical.Size(x, Typical.Most), Spreads * spread, Math.Min);
        var hold = graph.Sum(x.Shape, forces.Where(force => force.Function.IsCurved).Select(force => force.Pull.Abs()));
        unheld = (x.Filled(1) - hold.Above(x.Filled(1e-12 * hold.Max())).Over(hold)).Max();
        (look, survey) = (graph.Compile([before.Becomes(x)], change, norm), graph.Compile([], size, unheld));
    }

    /// <summary>Whether x has settled after n iterations, given what was just measured there.</summary>
    public bool After(int n, double residual, Optimality optimality)
    {
        if (n is > 0 and < FirstLook || n < Spacing * last)
        {
            return false;
        }

        look.Run();
        (int previous, last) = (last, n);
        if (previous < 0)
        {
            return false;
        }

        double speed = change.Value / Math.Log(n / Math.Max(previous, FirstLook / Math.E));
        looks.Add((n, speed, residual));
        int half = looks.Count - 1;
        while (half >= 0 && 2 * looks[half].Iteration > n)
        {
            half--;
        }

        // A residual that stays is a sign of a stall or of a conflict, however little x moves.
        if (half < 0 || !(residual < 0.8 * looks[half].Residual))
        {
            return false;
        }

        double power = Math.Log(looks[half].Speed / speed) / Math.Log((double)n / looks[half].Iteration);
        double distance = speed == 0 ? 0 : speed / Math.Clamp(power, LeastPower, MostPower);
        if (!(distance <= level * norm.Value))
        {
            return false;
        }

        survey.Run();

        // Over this length the forces change the objective by its own size, whatever the offsets.
        double length = optimality.Worth > 0 ? optimality.Worth / (root * optimality.Strength) : double.MaxValue;
        distance = unheld.Value > 0.5 ? Math.Max(distance, Creep * speed) : distance;
        return distance <= level * Math.Min(size.Value, Lengths * length);
    }
}
