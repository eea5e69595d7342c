using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>Puts kernels into as few passes over memory as the reductions, stencils and transforms allow.</summary>
internal static class Scheduler
{
    /// <summary>The steps in order: a single routine, or the kernels of one pass.</summary>
    public static List<Instruction[]> Steps(List<Instruction> order)
    {
        // Kernels wait for their first reader, so that their values can stay in the cache.
        var movable = order.Where(i => i is { Operation: Kernel, IsResult: false, Cell.IsNumber: false });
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
                .GroupBy(kernel => kernel.Inputs[0].Cell.Layout.Plane).Select(pass => pass.ToArray()));
        }

        return steps;
    }
}
