using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>A part of a program that must finish before the next can start.</summary>
internal abstract class Step
{
    public abstract void Run();
}

/// <summary>One routine.</summary>
internal sealed class RoutineStep(Instruction instruction, Team team) : Step
{
    private readonly BoundInstruction bound = new(instruction);
    private readonly int length = instruction.Inputs.Length > 0 ? instruction.Inputs[0].Cell.Layout.Length : 0;

    public Routine Routine { get; } = (Routine)instruction.Operation!;

    [MethodImpl(Loop.Hot)]
    public override void Run()
    {
        bound.Bind();
        bound.Cell.Value = Routine.Run(new Block(bound.Arguments, 0, length, 0), team);
    }
}
