using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>Puts kernels into as few passes over memory as the reductions, stencils and transforms allow.</summary>
internal static class Scheduler
{
    /// <summary>The steps in order: a single routine, or the kernels of one pass.</summary>
    /// <param name="order">The instructions, with inputs before their readers.</param>
    public static List<Instruction[]> Steps(List<Instruction> order)
    {
        ChooseDomains(order.FindAll(instruction => instruction.Operation is Kernel));
        foreach (var source in order)
        {
            source.Readers.ForEach(reader =>
                reader.Stage = Math.Max(reader.Stage, source.Stage + source.DelayFor(reader)));
        }

        // Kernels wait for their first reader, so that their values can stay in the cache.
        var movable = order.Where(i => i is { Operation: Kernel, IsResult: false, Cell.IsNumber: false });
        foreach (var kernel in movable.Reverse())
        {
            kernel.Stage = kernel.Readers.Min(reader => reader.Stage - kernel.DelayFor(reader));
        }

        new Recomputation(order).Apply();
        var steps = new List<Instruction[]>();
        for (int stage = 0, last = order.Count > 0 ? order.Max(i => i.Stage) : 0; stage <= last; stage++)
        {
            var due = order.FindAll(instruction => instruction.Stage == stage);
            steps.AddRange(due.Where(i => i.Operation is Routine).Select(routine => new[] { routine }));
            due.RemoveAll(instruction => instruction.Operation is Routine);
            while (due is [var first, ..])
            {
                // Stencils that cannot be fused go first, which leaves one run to fuse.
                var pass = due.FindAll(kernel => kernel.Domain == first.Domain);
                var apart = pass.FindAll(kernel => kernel is { Operation: not FusibleKernel, ReadsWholeInputs: true });
                steps.Add([.. apart, .. pass.Except(apart)]);
                due.RemoveAll(pass.Contains);
            }
        }

        return steps;
    }

    /// <summary>Planes are swept side by side, unless they are many or a stencil sees them as one volume.</summary>
    private static void ChooseDomains(List<Instruction> kernels)
    {
        static Layout Largest(Instruction kernel) => kernel.LargestInput.Cell.Layout;
        kernels.ForEach(kernel => kernel.Domain = ((Kernel)kernel.Operation!).Domain(Largest(kernel)));
        var stencils = kernels.FindAll(kernel => kernel.ReadsWholeInputs);
        foreach (var kernel in kernels)
        {
            var layout = Largest(kernel);
            if (kernel.Operation is Kernel { IgnoresPlanes: true } && layout.Planes > 1
                && kernel.Inputs.All(input => input.Cell.IsOnes || input.Cell.Layout.Planes > 1)
                && (layout.Planes > FusedLoop.MostPlanes || stencils.Exists(other => other.Domain == layout.Tall)))
            {
                kernel.Domain = layout.Tall;
            }
        }
    }
}
