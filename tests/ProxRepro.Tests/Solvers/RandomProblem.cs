namespace ProxRepro.Tests;

/// <summary>
/// A small seeded problem from the catalogue. Each weight, and the scale of the data, is drawn from six orders of
/// magnitude. All hard constraints hold at a hidden point, and the first term keeps the objective bounded below.
/// </summary>
internal sealed class RandomProblem
{
    private readonly Random random;
    private readonly double gain;
    private readonly Shape shape;

    /// <param name="seed">Picks the problem.</param>
    /// <param name="dataFactor">Rescales the data, and the weights to match, so that the solution scales by it.</param>
    /// <param name="objectiveFactor">Rescales the objective.</param>
    public RandomProblem(int seed, double dataFactor = 1, double objectiveFactor = 1)
    {
        random = new Random(seed);
        (Scale, gain) = (Magnitude() * dataFactor, objectiveFactor);
        shape = random.Next(5) switch
        {
            0 or 1 => new Shape(random.Next(2, 20)),
            2 or 3 => new Shape(random.Next(2, 7), random.Next(2, 7)),
            _ => new Shape(random.Next(23, 26), random.Next(23, 26)), // Too large for a factored metric.
        };
        Hidden = Noise(shape, Scale);
        Problem = random.Next(3) == 0 ? new Problem(shape) : new Problem(shape, Set(Hidden));
        for (int k = 0, count = random.Next(2, 5); k < count; k++)
        {
            var op = Operator();
            bool isHard = k > 0 && random.Next(8) == 0;
            Problem = Problem.Add(isHard ? new Indicator(Set(op.Apply(Hidden))) : Function(op, k == 0), op);
        }
    }

    public Problem Problem { get; }

    /// <summary>A point that meets all hard constraints.</summary>
    public NdArray Hidden { get; }

    /// <summary>The size of the data.</summary>
    public double Scale { get; }

    /// <summary>The objective's typical size per element.</summary>
    public double Size { get; private set; }

    public LinearOperator Operator() => random.Next(12) switch
    {
        0 or 1 => new ImageGradient(shape),
        2 => new Convolution(Kernel(), shape),
        3 => Convolution.Valid(Kernel(), shape),
        4 or 5 => Matrix(random.Next(1, Math.Min(2 * shape.Length, 40))),
        6 => new SpaceVaryingBlur(Noise(shape, 0.5) + NdArray.Filled(shape, 0.5)),
        7 => new Diagonal(Noise(shape, 1)),
        8 => random.Next(2) == 0 ? new WaveletTransform(shape, 2, 2) : new CosineTransform(shape),
        _ => new Identity(shape),
    };

    private double Magnitude() => Math.Pow(10, (6 * random.NextDouble()) - 3);

    private NdArray Noise(Shape of, double size) =>
        new(of, [.. Enumerable.Range(0, of.Length).Select(_ => size * ((2 * random.NextDouble()) - 1))]);

    private NdArray Kernel() => Noise(shape.Rank == 1 ? new Shape(2) : new Shape(2, 2), 1);

    private SparseOperator Matrix(int rows) => new(
        shape,
        new Shape(rows),
        [.. Enumerable.Range(0, 6 * rows).Select(k =>
            (k % rows, random.Next(shape.Length), random.NextDouble() - 0.5))]);

    private ConvexSet Set(NdArray inside)
    {
        var other = Noise(inside.Shape, Scale);
        return random.Next(5) switch
        {
            0 => new Box(inside.ToArray().Min() - (0.1 * Scale), inside.ToArray().Max() + (0.1 * Scale)),
            1 => new Ball(1.2 * other.Norm(), inside + other),
            2 => new L1Ball(1.1 * inside.ToArray().Sum(Math.Abs)),
            3 => new HalfSpace(inside.Dot(other), other),
            _ => new Hyperplane(inside.Dot(other), other),
        };
    }

    private ConvexFunction Function(LinearOperator op, bool fitsData)
    {
        var data = op.Apply(Hidden) + Noise(op.OutputShape, Scale);
        double weight = gain * Magnitude(), linear = weight / Scale, quadratic = linear / Scale;
        double knee = Scale * (0.01 + random.NextDouble());
        var (profile, w) = random.Next(7) switch
        {
            0 or 1 => (Profile.Absolute, linear),
            2 => (Profile.Huber(knee), quadratic),
            3 => (Profile.Log(1 / knee), weight),
            4 => (Profile.ElasticNet(knee, 1), quadratic),
            5 => (Profile.HalfSquare.Insensitive(knee / 4), quadratic),
            _ => (Profile.HalfSquare, quadratic),
        };
        var grouping = (Grouping)random.Next(4);
        Size += weight;
        return random.Next(fitsData ? 2 : 6) switch
        {
            0 => new SquaredError(data, quadratic),
            1 => new Penalty(profile, new Singleton(data), grouping, w),
            2 => new Penalty(profile, null, grouping, w),
            3 => new MaxNorm(linear).Translated(data),
            4 => Penalty.L1(linear).Envelope(linear / knee),
            _ => new Penalty(profile, Set(data + Noise(data.Shape, Scale)), Grouping.Whole, w),
        };
    }
}
