using System.Runtime.CompilerServices;
using ProxRepro.Kernels;

namespace ProxRepro.Engine;

/// <summary>A timetable bound to memory. A run allocates nothing.</summary>
internal sealed class Program
{
    private readonly Graph graph;
    private readonly Step[] steps;
    private readonly (Slot Target, Slot Source)[] moves;
    private readonly (Input Target, Scalar Source)[] factors;
    private readonly nint[] addresses;
    private readonly double[] numbers;

    public Program(Graph graph, Timetable timetable)
    {
        this.graph = graph;
        graph.MakeResident([.. timetable.Leaves.Select(leaf => leaf.Node)]);
        var groups = timetable.Steps();
        int scratch = new Allocator(graph.Memory, timetable, groups).ScratchLength;
        graph.Memory.ReserveScratch(scratch * graph.Team.Size);
        steps = [.. groups.Select(group => group[0].Operation is Routine
            ? (Step)new RoutineStep(group[0], graph.Team)
            : new Pass(group, graph, scratch))];
        moves = Permutation([.. timetable.Assignments.Select(a => (a.Assignment.Target.Node.Home!, a.Source.Slot!))]);
        factors = [.. timetable.Assignments.Select(a => a.Assignment).Where(a => a.Target.Factor is not null)
            .Select(a => (a.Target.Factor!, a.Factor))];
        (addresses, numbers) = (new nint[moves.Length], new double[factors.Length]);
    }

    public IReadOnlyList<Step> Steps => steps;

    /// <summary>
    /// Compiles each pass into one machine-code loop, if the program will run long enough to repay it.
    /// </summary>
    public Program Fused()
    {
        foreach (var pass in steps.OfType<Pass>())
        {
            pass.Fuse();
        }

        return this;
    }

    [MethodImpl(Loop.Hot)]
    public void Run()
    {
        graph.Refresh();
        foreach (var step in steps)
        {
            step.Run();
        }

        Commit();
    }

    /// <summary>Hands the new values to their variables, all at once.</summary>
    [MethodImpl(Loop.Hot)]
    public void Commit()
    {
        for (int k = 0; k < moves.Length; k++)
        {
            addresses[k] = moves[k].Source.Address;
        }

        for (int k = 0; k < factors.Length; k++)
        {
            numbers[k] = factors[k].Source.Value;
        }

        for (int k = 0; k < moves.Length; k++)
        {
            moves[k].Target.Address = addresses[k];
        }

        for (int k = 0; k < factors.Length; k++)
        {
            factors[k].Target.Set(numbers[k]);
        }
    }

    /// <summary>
    /// Completes the moves: each temporary that gives up its memory gets what a variable leaves behind.
    /// </summary>
    private static (Slot Target, Slot Source)[] Permutation(List<(Slot Target, Slot Source)> moves)
    {
        var leftBehind = moves.Select(move => move.Target).Except(moves.Select(move => move.Source)).ToList();
        foreach (var emptied in moves.Select(move => move.Source).Except(moves.Select(move => move.Target)).ToList())
        {
            var spare = leftBehind.First(slot => slot.Length == emptied.Length);
            leftBehind.Remove(spare);
            moves.Add((emptied, spare));
        }

        return [.. moves];
    }
}
