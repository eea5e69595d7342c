using System.Runtime.CompilerServices;
using ProxRepro.Kernels;

namespace ProxRepro.Engine;

/// <summary>A part of a program that must finish before the next can start.</summary>
internal abstract class Step
{
    public abstract void Run();
}

/// <summary>One routine.</summary>
internal sealed class RoutineStep(Instruction instruction, Team team) : Step
{
    private readonly BoundInstruction bound = new(instruction);
    private readonly int length = instruction.Inputs.Length > 0 ? instruction.Inputs[0].Node.Layout.Length : 0;

    public Routine Routine { get; } = (Routine)instruction.Operation!;

    [MethodImpl(Loop.Hot)]
    public override void Run()
    {
        bound.Bind();
        bound.Node.Value = Routine.Run(new Block(bound.Arguments, 0, length, 0), team);
    }
}

/// <summary>
/// One sweep over memory: all its kernels run on one block before any runs on the next. Sums are kept per part and
/// added in order, so that they do not depend on the number of threads.
/// </summary>
internal sealed class Pass : Step, IParallelWork
{
    private const int PartLength = 16384;

    private readonly BoundInstruction[] instructions;
    private readonly (Kernel Kernel, Arguments Arguments)[] calls;
    private readonly Graph graph;
    private readonly int length;
    private readonly int parts;
    private readonly int scratchBytes;
    private readonly double[] sums;

    public Pass(Instruction[] kernels, Graph graph, int scratchLength)
    {
        this.graph = graph;
        instructions = [.. kernels.Select(kernel => new BoundInstruction(kernel))];
        calls = [.. instructions.Select(bound => ((Kernel)bound.Operation, bound.Arguments))];
        length = calls[0].Arguments.Layout.PlaneLength;
        parts = (length + PartLength - 1) / PartLength;
        scratchBytes = scratchLength * sizeof(double);
        sums = new double[parts * calls.Length];
    }

    [MethodImpl(Loop.Hot)]
    public override void Run()
    {
        foreach (var instruction in instructions)
        {
            instruction.Bind();
        }

        graph.Team.Run(this, parts, length);
        for (int k = 0; k < calls.Length; k++)
        {
            double sum = 0;
            for (int part = 0; part < parts; part++)
            {
                sum += sums[(part * calls.Length) + k];
            }

            instructions[k].Node.Value = sum;
        }
    }

    [MethodImpl(Loop.Hot)]
    public void Run(int part, int thread)
    {
        Span<double> shares = stackalloc double[calls.Length];
        nint scratch = graph.Memory.Scratch + (thread * scratchBytes);
        int end = Math.Min(length, (part + 1) * PartLength);
        for (int start = part * PartLength; start < end; start += Block.Capacity)
        {
            int count = Math.Min(Block.Capacity, end - start);
            for (int k = 0; k < calls.Length; k++)
            {
                shares[k] += calls[k].Kernel.Run(new Block(calls[k].Arguments, start, count, scratch));
            }
        }

        shares.CopyTo(sums.AsSpan(part * calls.Length));
    }
}
