using ProxRepro.Kernels;

namespace ProxRepro.Engine;

/// <summary>
/// Turns formulas into instructions: it drops what no result needs, merges nested sums, and puts the kernels into as
/// few passes over memory as the reductions, stencils and transforms between them allow.
/// </summary>
internal sealed class Timetable
{
    private readonly Pace pace;
    private readonly Dictionary<Node, int> uses = [];
    private readonly Dictionary<Node, Instruction> lowered = [];
    private readonly List<Instruction> order = [];

    /// <summary>Schedules assignments and numbers. Nodes slower than <paramref name="pace"/> are only read.</summary>
    public Timetable(IReadOnlyList<Assignment> assignments, IReadOnlyList<Scalar> outputs, Pace pace)
    {
        this.pace = pace;
        Node[] numbers = [.. outputs.Concat(assignments.Select(a => a.Factor)).Select(s => s.Node).OfType<Node>()];
        foreach (var root in assignments.Select(assignment => assignment.Source).Concat(numbers))
        {
            Count(root);
        }

        var assigned = assignments.Select(assignment => assignment.Target.Node).ToHashSet();
        foreach (var assignment in assignments)
        {
            // A variable takes over its new value's memory, so that has to belong to nothing else.
            var source = Lower(assignment.Source);
            bool isFree = !source.IsResult && (source.Operation is not null || assigned.Contains(source.Node));
            source = isFree ? source : Copy(source);
            source.IsResult = true;
            Assignments.Add((assignment, source));
        }

        Array.ForEach(numbers, number => Lower(number));
    }

    /// <summary>Schedules nodes that are to become resident.</summary>
    public Timetable(Node[] residents, Pace pace)
    {
        this.pace = pace;
        Array.ForEach(residents, Count);
        Residents = [.. residents.Select(Lower)];
        Array.ForEach(Residents, resident => resident.IsResult = true);
    }

    public List<(Assignment Assignment, Instruction Source)> Assignments { get; } = [];

    public Instruction[] Residents { get; } = [];

    public IEnumerable<Instruction> Leaves => lowered.Values.Where(instruction => instruction.Operation is null);

    /// <summary>The steps in order: a single routine, or the kernels of one pass.</summary>
    public List<Instruction[]> Steps()
    {
        // Kernels wait for their first reader, so that their values can stay in the cache.
        var movable = order.Where(i => i is { Operation: Kernel, IsResult: false, Node.IsNumber: false });
        foreach (var kernel in movable.Reverse())
        {
            kernel.Stage = kernel.Readers.Min(reader => reader.Stage - kernel.DelayFor(reader));
        }

        new Recomputation(order).Apply();
        var steps = new List<Instruction[]>();
        foreach (var stage in order.GroupBy(instruction => instruction.Stage).OrderBy(stage => stage.Key))
        {
            steps.AddRange(stage.Where(i => i.Operation is Routine).Select(routine => new[] { routine }));
            steps.AddRange(stage.Where(i => i.Operation is Kernel)
                .OrderBy(i => i.Operation is FusibleKernel || !i.ReadsWholeInputs) // Leaves one run to fuse.
                .GroupBy(kernel => kernel.Inputs[0].Node.Layout.Plane).Select(pass => pass.ToArray()));
        }

        return steps;
    }

    private bool IsLeaf(Node node) => node.IsResident || node.Pace < pace;

    private void Count(Node node)
    {
        if ((uses[node] = uses.GetValueOrDefault(node) + 1) == 1 && !IsLeaf(node))
        {
            foreach (var dependency in node.Dependencies)
            {
                Count(dependency);
            }
        }
    }

    private Instruction Lower(Node node)
    {
        if (!lowered.TryGetValue(node, out var instruction))
        {
            lowered[node] = instruction = IsLeaf(node) ? new Instruction(node, null, [], [])
                : node.Operation is Combination ? LowerSum(node)
                : Emit(node, node.Operation!, [.. node.Inputs.Select(input => LowerInput(node, input))], node.Scalars);
        }

        return instruction;
    }

    private Instruction LowerInput(Node reader, Node input)
    {
        bool needsOwnCopy = reader.Operation is Routine { DestroysInput: true }
            ? uses[input] > 1 || IsLeaf(input)
            : input.IsOnes && reader.Operation is Routine or Kernel { ReadsNeighbours: true };
        return needsOwnCopy ? Copy(Lower(input)) : Lower(input);
    }

    private Instruction LowerSum(Node sum)
    {
        var terms = new OrderedDictionary<Node, Scalar>();
        Collect(sum, 1);
        var parts = terms.Select(term => (Input: Lower(term.Key), Factor: term.Value)).ToList();
        while (parts.Count > Combination.MostTerms)
        {
            parts = [(EmitSum(parts[..Combination.MostTerms]), 1), .. parts[Combination.MostTerms..]];
        }

        return EmitSum(parts);

        Instruction EmitSum(List<(Instruction Input, Scalar Factor)> some) =>
            Emit(sum, Combination.Instance, [.. some.Select(p => p.Input)], [.. some.Select(p => p.Factor)]);

        void Collect(Node node, Scalar outer)
        {
            foreach (var (input, inner) in node.Inputs.Zip(node.Scalars))
            {
                if (input.Operation is Combination && !IsLeaf(input) && uses[input] == 1)
                {
                    Collect(input, outer * inner);
                }
                else
                {
                    terms[input] = terms.GetValueOrDefault(input) + (outer * inner);
                }
            }
        }
    }

    private Instruction Copy(Instruction source) => Emit(source.Node, Combination.Instance, [source], [1]);

    private Instruction Emit(Node node, Operation operation, Instruction[] inputs, Scalar[] scalars)
    {
        var instruction = new Instruction(node, operation, inputs, scalars);
        foreach (var source in inputs.Concat(scalars.Select(scalar => scalar.Node).OfType<Node>().Select(Lower)))
        {
            source.Readers.Add(instruction);
            instruction.Stage = Math.Max(instruction.Stage, source.Stage + source.DelayFor(instruction));
        }

        order.Add(instruction);
        return instruction;
    }
}
