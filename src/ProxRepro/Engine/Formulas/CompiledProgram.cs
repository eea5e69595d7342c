using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;
using ProxRepro.Engine.Scheduling;

namespace ProxRepro.Engine.Formulas;

/// <summary>Formulas that are scheduled and bound to memory. A run allocates nothing.</summary>
internal sealed class CompiledProgram
{
    private readonly Graph graph;
    private readonly Step[] steps;
    private StepProfile? profile;

    /// <summary>The engine's steps after recording and lowering, in order.</summary>
    public CompiledProgram(Graph graph, Lowering lowered)
    {
        this.graph = graph;
        var (memory, team, assignments) = (graph.Memory, graph.Team, lowered.Assignments);

        // 1. Compute what changes less often than this program runs.
        graph.MakeResident([.. lowered.Leaves.Select(leaf => (Node)leaf.Cell)]);

        // 2. Cut the rest into routines and passes.
        var groups = Scheduler.Steps(lowered.Instructions);

        // 3. Give each value an array, or a block of scratch space.
        var targets = assignments.Select(each => each.Assignment.Target.Node);
        int scratch = new Allocator(memory, groups, [.. lowered.Leaves, .. lowered.Residents], targets).ScratchLength;
        memory.ReserveScratch(scratch * team.Size);

        // 4. Bind each step to that memory.
        steps =
        [
            .. groups.Select(group => group[0].Operation is Routine
                ? (Step)new RoutineStep(group[0], memory, team)
                : new Pass(group, memory, team, scratch)),
            new Handover(
                [.. assignments.Select(each => (each.Assignment.Target.Node.Home!, each.Source.Slot!))],
                [.. assignments.Select(each => each.Assignment).Where(each => each.Target.Factor is not null)
                    .Select(each => ((Cell)each.Target.Factor!.Value.Node!, (Coefficient)each.Factor))]),
        ];
    }

    public IReadOnlyList<Step> Steps => steps;

    /// <summary>5. Compile each pass into one machine-code loop, if the program will run long enough.</summary>
    public CompiledProgram Fused()
    {
        foreach (var pass in steps.OfType<Pass>())
        {
            pass.Fuse(graph.ExpectedRuns);
        }

        if (StepProfile.IsRequested)
        {
            profile = new StepProfile(steps, graph.Memory.ElementBytes);
            graph.Disposing += () => Console.Error.Write(profile);
        }

        return this;
    }

    [MethodImpl(Loop.Hot)]
    public void Run()
    {
        graph.Refresh();
        if (profile is not null)
        {
            profile.Run();
            return;
        }

        foreach (var step in steps)
        {
            step.Run();
        }
    }
}
