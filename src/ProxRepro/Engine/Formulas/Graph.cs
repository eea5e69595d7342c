using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Scheduling;
using ProxRepro.Engine.Transforms;

namespace ProxRepro.Engine.Formulas;

/// <summary>
/// One computation: its formulas, its memory and its threads. Functions, sets and operators keep no state, and put
/// all of it here, so the same problem can be solved on several threads at once.
/// </summary>
/// <param name="threads">The most threads to use.</param>
/// <param name="expectedRuns">How often its programs may run, which decides whether to compile loops.</param>
/// <param name="isSingle">Whether its arrays hold floats. Numbers and sums are doubles either way.</param>
internal sealed class Graph(int threads = 1, int expectedRuns = 1, bool isSingle = false) : IDisposable
{
    private readonly Dictionary<Recipe, Node> nodes = [];
    private readonly Dictionary<object, object> shared = [];
    private readonly List<CompiledProgram> parameterPrograms = [];

    public event Action? Disposing;

    public Memory Memory { get; } = new(isSingle, isLongLived: expectedRuns >= 20);

    public bool IsSingle => isSingle;

    public Team Team { get; } = new(threads);

    public int ExpectedRuns => expectedRuns;

    public bool ParametersChanged { get; set; }

    /// <summary>
    /// Whether formulas written from now on filter pixels directly where they can, instead of by FFT.
    /// </summary>
    public bool PrefersStencils { get; set; }

    /// <summary>Computes a formula of one array, once. A spectrum comes back as a flat array.</summary>
    public static NdArray Evaluate(NdArray x, Func<Signal, Signal> formula)
    {
        using var graph = new Graph();
        return graph.Evaluate(formula(graph.Constant(x)));
    }

    /// <summary>Computes a formula into a caller's array, which may be <paramref name="x"/>.</summary>
    public static void EvaluateInto(NdArray result, NdArray x, Func<Signal, Signal> formula)
    {
        using var graph = new Graph();
        var signal = formula(graph.Constant(x));
        Require.SameShape(result.Shape, signal.Shape, "The result");
        graph.EvaluateInto(result, signal);
    }

    public static double Evaluate(NdArray x, Func<Signal, Scalar> formula)
    {
        using var graph = new Graph();
        return graph.Evaluate([formula(graph.Constant(x))])[0];
    }

    /// <summary>Data that nobody changes while this graph lives.</summary>
    public Signal Constant(NdArray array, Layout? layout = null)
    {
        var actual = layout ?? new Layout(array.Shape);
        return Shared((array, actual), () => Leaf(
            new Node(this, actual, Pace.Never) { IsResident = true, Data = array }));
    }

    public Signal Ones(Layout layout) =>
        Shared(layout, () => Leaf(new Node(this, layout, Pace.Never) { IsResident = true, IsOnes = true }));

    public Signal Zero(Shape shape) => new(this, new Layout(shape), default);

    public Signal Sum(Shape shape, IEnumerable<Signal> terms) =>
        terms.Aggregate(Zero(shape), (sum, term) => sum + term);

    /// <summary>
    /// A number to be set between runs. What depends only on parameters is recomputed only when they change.
    /// </summary>
    public Input Input(double value, Pace pace) => new(new Node(this, null, pace) { IsResident = true, Value = value });

    /// <summary>
    /// One object per key for this graph: a workspace or a factorisation. It is disposed with the graph.
    /// </summary>
    public T Shared<T>(object key, Func<T> create)
        where T : class => (T)(shared.TryGetValue(key, out object? known) ? known : shared[key] = create());

    /// <summary>A program to be run many times. Whatever does not change between runs is computed now.</summary>
    public CompiledProgram Compile(IReadOnlyList<Assignment> assignments, params IReadOnlyList<Scalar> outputs) =>
        new(this, new Lowering(assignments, outputs, Pace.EveryRun));

    /// <summary>Carries out assignments once, and keeps nothing else.</summary>
    public void Assign(params IReadOnlyList<Assignment> assignments) =>
        new CompiledProgram(this, new Lowering(assignments, [], Pace.Never)).Run();

    public double[] Evaluate(IReadOnlyList<Scalar> outputs)
    {
        new CompiledProgram(this, new Lowering([], outputs, Pace.Never)).Run();
        return [.. outputs.Select(output => output.Value)];
    }

    public NdArray Evaluate(Signal signal)
    {
        var array = new NdArray(signal.Layout.IsSpectrum ? new Shape(signal.Layout.Length) : signal.Shape);
        EvaluateInto(array, signal);
        return array;
    }

    /// <summary>Brings up to date what depends on parameters.</summary>
    public void Refresh()
    {
        if (ParametersChanged)
        {
            ParametersChanged = false;
            foreach (var program in parameterPrograms)
            {
                program.Run();
            }
        }
    }

    /// <summary>Computes nodes that change less often than their reader runs, and keeps them.</summary>
    public void MakeResident(IReadOnlyCollection<Node> slow)
    {
        foreach (var pace in (ReadOnlySpan<Pace>)[Pace.Never, Pace.WithParameters])
        {
            Node[] missing = [.. slow.Where(node => node.Pace == pace && !node.IsResident)];
            if (missing.Length > 0)
            {
                var program = new CompiledProgram(this, new Lowering(missing, pace));
                program.Run();
                Array.ForEach(missing, node => node.IsResident = true);
                parameterPrograms.AddRange(pace == Pace.WithParameters ? [program] : []);
            }
        }
    }

    /// <summary>The node for an operation; asking twice gives the same node. A null layout makes a number.</summary>
    public Node Intern(Operation operation, Layout? layout, Node[] inputs, Scalar[] scalars)
    {
        var recipe = new Recipe(operation, layout, inputs, scalars);
        if (!nodes.TryGetValue(recipe, out var node))
        {
            var pace = Pace.Never;
            Array.ForEach(inputs, input => pace = input.Pace > pace ? input.Pace : pace);
            Array.ForEach(scalars, scalar => pace = scalar.Node?.Pace > pace ? scalar.Node.Pace : pace);
            node = new Node(this, layout, pace) { Operation = operation, Inputs = inputs, Scalars = scalars };
            nodes[recipe] = node;
        }

        return node;
    }

    /// <summary>A node's spectrum, or the image of a spectrum.</summary>
    public Scaled Transform(Node node)
    {
        bool inverse = node.Layout.IsSpectrum;
        var spectrum = node.Layout with { IsSpectrum = true };
        var transform = new FourierTransform(Planner.For(spectrum, isSingle), spectrum, inverse);
        var transformed = Intern(transform, node.Layout.Transformed, [node], []);
        double factor = inverse ? 1.0 / spectrum.Shape.PlaneLength : 1;
        transformed.Transform = new Scaled(1 / factor, node);
        return new Scaled(factor, transformed);
    }

    public void Dispose()
    {
        Disposing?.Invoke();
        foreach (var resource in shared.Values.OfType<IDisposable>())
        {
            resource.Dispose();
        }

        Team.Dispose();
        Memory.Dispose();
    }

    private void EvaluateInto(NdArray array, Signal signal)
    {
        var result = new Variable(this, signal.Layout);
        Assign(result.Becomes(signal));
        Memory.Read(Memory.HomeOf(result.Node), array.AsSpan());
        Memory.Release(result.Node);
    }

    private Signal Leaf(Node node) => new(this, node.Layout, new Scaled(1, node));

    private sealed record Recipe(Operation Operation, Layout? Layout, Node[] Inputs, Scalar[] Scalars)
    {
        public bool Equals(Recipe? other) => other is not null && Operation == other.Operation && Layout == other.Layout
            && Inputs.AsSpan().SequenceEqual(other.Inputs) && Scalars.AsSpan().SequenceEqual(other.Scalars);

        public override int GetHashCode() => HashCode.Combine(
            Operation.GetType(),
            Inputs.Length > 0 ? HashCode.Combine(Inputs[0], Inputs[^1]) : 0,
            Scalars.Length > 0 ? HashCode.Combine(Scalars[0], Scalars[^1]) : 0);
    }
}
