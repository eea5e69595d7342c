using System.Runtime.CompilerServices;
using ProxRepro.Engine.Kernels;

namespace ProxRepro.Engine.Scheduling;

/// <summary>The last step of a program: all variables get their new values at once, without a copy.</summary>
/// <param name="arrays">The variables, and the memory that holds their new values.</param>
/// <param name="factors">The numbers that lazily scaled variables keep beside their arrays.</param>
internal sealed class Handover(List<(Slot Target, Slot Source)> arrays, (Cell Target, Coefficient Source)[] factors)
    : Step
{
    private readonly (Slot Target, Slot Source)[] moves = Permutation([.. arrays]);
    private readonly nint[] addresses = new nint[2 * arrays.Count];
    private readonly double[] numbers = new double[factors.Length];

    public override string ToString() => nameof(Handover);

    [MethodImpl(Loop.Hot)]
    public override void Run()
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
            factors[k].Target.Value = numbers[k];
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
