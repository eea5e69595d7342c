using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Scheduling;

namespace ProxRepro.Engine.Formulas;

/// <summary>Turns formulas into instructions: it drops what no result needs, and merges nested sums.</summary>
internal sealed class Lowering
{
    private readonly Pace pace;
    private readonly Dictionary<Node, int> uses = [];
    private readonly Dictionary<Node, Instruction> lowered = [];

    /// <summary>Lowers assignments and numbers. Nodes slower than <paramref name="pace"/> are only read.</summary>
    public Lowering(IReadOnlyList<Assignment> assignments, IReadOnlyList<Scalar> outputs, Pace pace)
    {
        this.pace = pace;
        Node[] numbers = [.. outputs.Concat(assignments.Select(a => a.Factor)).Select(s => s.Node).OfType<Node>()];
        foreach (var root in assignments.Select(assignment => assignment.Source).Concat(numbers))
        {
            Count(root);
        }

        var assigned = assignments.Select(assignment => assignment.Target.Node).ToHashSet<Cell>();
        foreach (var assignment in assignments)
        {
            // A variable takes over its new value's memory, so that has to belong to nothing else.
            var source = Lower(assignment.Source);
            bool isFree = !source.IsResult && (source.Operation is not null || assigned.Contains(source.Cell));
            source = isFree ? source : Copy(source);
            source.IsResult = true;
            Assignments.Add((assignment, source));
        }

        Array.ForEach(numbers, number => Lower(number));
    }

    /// <summary>Lowers nodes that are to become resident.</summary>
    public Lowering(Node[] residents, Pace pace)
    {
        this.pace = pace;
        Array.ForEach(residents, Count);
        Residents = [.. residents.Select(Lower)];
        Array.ForEach(Residents, resident => resident.IsResult = true);
    }

    public List<(Assignment Assignment, Instruction Source)> Assignments { get; } = [];

    /// <summary>Inputs before their readers.</summary>
    public List<Instruction> Instructions { get; } = [];

    public Instruction[] Residents { get; } = [];

    public IEnumerable<Instruction> Leaves => lowered.Values.Where(instruction => instruction.Operation is null);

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

    private Instruction Copy(Instruction source) => Emit(source.Cell, Combination.Instance, [source], [1]);

    private Instruction Emit(Cell cell, Operation operation, Instruction[] inputs, Scalar[] scalars)
    {
        var instruction = new Instruction(cell, operation, inputs, [.. scalars]);
        foreach (var source in inputs.Concat(scalars.Select(scalar => scalar.Node).OfType<Node>().Select(Lower)))
        {
            source.Readers.Add(instruction);
        }

        Instructions.Add(instruction);
        return instruction;
    }
}
