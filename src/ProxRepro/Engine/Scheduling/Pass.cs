using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>
/// One sweep over memory: all its kernels run on one block before any runs on the next. Sums are kept per part and
/// added in order, so that they do not depend on the number of threads.
/// </summary>
internal sealed class Pass : Step, IParallelWork
{
    private const int PartLength = 16384;

    /// <summary>Elements × runs from which fusing repays the few milliseconds that compiling a loop takes.</summary>
    private const double WorthFusing = 2e6;

    private readonly Instruction[] kernels;
    private readonly BoundInstruction[] instructions;
    private readonly (Kernel Kernel, Arguments Arguments)[] calls;
    private readonly Memory memory;
    private readonly Team team;
    private readonly int length, parts, scratchBytes;
    private readonly double[] sums;
    private FusedLoop? fused;

    public Pass(Instruction[] kernels, Memory memory, Team team, int scratchLength)
        : base(kernels)
    {
        (this.kernels, this.memory, this.team) = (kernels, memory, team);
        instructions = [.. kernels.Select(kernel => new BoundInstruction(kernel, memory))];
        calls = [.. instructions.Select(bound => ((Kernel)bound.Operation, bound.Arguments))];
        length = calls[0].Arguments.Layout.PlaneLength;
        parts = (length + PartLength - 1) / PartLength;
        scratchBytes = scratchLength * memory.ElementBytes;
        sums = new double[parts * calls.Length];
    }

    public bool IsFused => fused is not null;

    public override string ToString() => $"{(IsFused ? "Fused pass" : "Pass")}: {base.ToString()}";

    public void Fuse(int expectedRuns)
    {
        if (length >= 2 * Kernel.BlockLength && (double)length * expectedRuns >= WorthFusing)
        {
            fused = FusedLoop.TryCreate(kernels, [.. calls.Select(call => call.Arguments)], memory);
        }
    }

    [MethodImpl(Loop.Hot)]
    public override void Run()
    {
        foreach (var instruction in instructions)
        {
            instruction.Bind();
        }

        fused?.Bind();
        team.Run(this, parts, length);
        for (int k = 0; k < calls.Length; k++)
        {
            double sum = 0;
            for (int part = 0; part < parts; part++)
            {
                sum = calls[k].Kernel.Join(sum, sums[(part * calls.Length) + k]);
            }

            instructions[k].Cell.Value = sum;
        }
    }

    [MethodImpl(Loop.Hot)]
    public void Run(int part, int thread)
    {
        Span<double> shares = stackalloc double[calls.Length];
        nint scratch = memory.Scratch + (thread * scratchBytes);
        var (fusedFrom, fusedTo) = fused?.Range ?? (0, 0);
        int end = Math.Min(length, (part + 1) * PartLength);
        for (int start = part * PartLength, count; start < end; start += count)
        {
            bool inside = start >= fusedFrom && start < fusedTo;
            int border = start < fusedFrom ? fusedFrom : inside ? fusedTo : end;
            int apart = inside ? fused!.FirstKernel : calls.Length;
            count = Math.Min(apart > 0 ? Kernel.BlockLength : FusedLoop.LongestRun, Math.Min(border, end) - start);
            for (int k = 0; k < apart; k++)
            {
                var (kernel, arguments) = calls[k];
                shares[k] = kernel.Join(shares[k], arguments.IsSingle
                    ? kernel.Run(new Block<float>(arguments, start, count, scratch))
                    : kernel.Run(new Block<double>(arguments, start, count, scratch)));
            }

            if (inside)
            {
                fused!.Run(start, count, scratch, shares);
            }
        }

        shares.CopyTo(sums.AsSpan(part * calls.Length));
    }
}
