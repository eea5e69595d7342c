using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>A part of a program that must finish before the next can start.</summary>
internal abstract class Step(params Instruction[] instructions)
{
    /// <summary>The elements that a run reads from and writes to whole arrays.</summary>
    public long Traffic => instructions.SelectMany(each => each.Inputs).Except(instructions).Concat(instructions)
        .Sum(array => (long)(array.Slot?.Length ?? 0));

    public abstract void Run();

    public override string ToString() => string.Join(", ", instructions.CountBy(each => each.Operation!.Name)
        .Select(kind => kind.Value > 1 ? $"{kind.Value} × {kind.Key}" : kind.Key));
}

/// <summary>One routine.</summary>
internal sealed class RoutineStep(Instruction instruction, Memory memory, Team team) : Step(instruction)
{
    private readonly BoundInstruction bound = new(instruction, memory);
    private readonly int length = instruction.Inputs.Length > 0 ? instruction.Inputs[0].Cell.Layout.Length : 0;

    public Routine Routine { get; } = (Routine)instruction.Operation!;

    [MethodImpl(Loop.Hot)]
    public override void Run()
    {
        bound.Bind();
        bound.Cell.Value = bound.Arguments.IsSingle
            ? Routine.Run(new Block<float>(bound.Arguments, 0, length, 0), team)
            : Routine.Run(new Block<double>(bound.Arguments, 0, length, 0), team);
    }
}
