using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>
/// Computes a sum or a difference again in a later pass, instead of storing it, wherever that moves less memory: its
/// inputs are often read in that pass anyway.
/// </summary>
/// <param name="order">The instructions, with their stages set and inputs before readers.</param>
internal sealed class Recomputation(List<Instruction> order)
{
    /// <summary>What writing a plane costs, against reading one.</summary>
    private const double Writing = 1.5;

    private readonly Dictionary<(Instruction, int Stage), Instruction> repeats = [];

    public void Apply()
    {
        foreach (var value in order.Where(i => IsCheap(i) && !MustBeStored(i)).Reverse().ToList())
        {
            var later = value.Readers.Where(reader => reader.Stage > value.Stage).ToLookup(reader => reader.Stage);
            double storing = value.PlanesOf(value) * (Writing + later.Count);
            if (later.Sum(stage => CostOfRepeating(value, stage.Key)) < storing)
            {
                foreach (var reader in later.SelectMany(stage => stage))
                {
                    Redirect(reader, value, Repeat(value, reader.Stage));
                }
            }
        }
    }

    private static bool IsCheap(Instruction value) =>
        value.Operation is Combination or Stencil { IsAdjoint: false, Taps.Length: <= 6 };

    private static bool MustBeStored(Instruction value) => value.IsResult || value.Operation is not Kernel
        || value.Readers.Any(reader => reader.ReadsWholeInputs || reader.Domain != value.Domain);

    private static bool IsStored(Instruction value) =>
        MustBeStored(value) || value.Readers.Any(reader => reader.Stage > value.Stage);

    private static void Redirect(Instruction reader, Instruction from, Instruction to)
    {
        reader.Inputs[Array.IndexOf(reader.Inputs, from)] = to;
        from.Readers.Remove(reader);
        to.Readers.Add(reader);
    }

    private double CostOfRepeating(Instruction value, int stage) => value.Inputs.Sum(input =>
        input.Cell.IsOnes || repeats.ContainsKey((input, stage)) || input.Readers.Any(r => r.Stage == stage) ? 0
        : IsStored(input) ? value.PlanesOf(input)
        : IsCheap(input) ? CostOfRepeating(input, stage)
        : value.PlanesOf(input) * (Writing + 1));

    private Instruction Repeat(Instruction value, int stage)
    {
        if (!repeats.TryGetValue((value, stage), out var repeat))
        {
            Instruction[] inputs = [.. value.Inputs.Select(i => IsCheap(i) && !IsStored(i) ? Repeat(i, stage) : i)];
            repeat = new Instruction(value.Cell, value.Operation, inputs, value.Scalars) { Stage = stage };
            repeat.Domain = value.Domain;
            repeats[(value, stage)] = repeat;
            Array.ForEach(inputs, input => input.Readers.Add(repeat));
            order.Insert(order.IndexOf(value) + 1, repeat);
        }

        return repeat;
    }
}
