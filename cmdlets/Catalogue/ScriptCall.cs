using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Calls a user's script block on a copy of an array, which is both its first argument and $_.</summary>
internal static class ScriptCall
{
    /// <param name="script">The script block.</param>
    /// <param name="name">The parameter that it was given to.</param>
    /// <param name="x">Its first argument.</param>
    /// <param name="result">Receives what it returns: an array, numbers or rows of numbers.</param>
    /// <param name="more">Its further arguments.</param>
    public static void Fill(this ScriptBlock script, string name, NdArray x, Span<double> result, params object[] more)
    {
        var output = script.Call([x, .. more]);
        var returned = output.Count == 0 ? null : ArrayArgumentAttribute.Convert(output);
        if (returned?.Length != result.Length)
        {
            throw new ArgumentException(
                $"The -{name} script block returned {returned?.Length ?? 0} numbers, but must return {result.Length}.");
        }

        returned.AsSpan().CopyTo(result);
    }
}
