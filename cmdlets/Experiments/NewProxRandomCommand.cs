using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Starts a stream of random numbers that is the same on every platform.</summary>
/// <remarks>
/// <para>
/// Give one stream to each Add-ProxNoise of a script, so that the noises are independent and one seed fixes them all.
/// Its methods Uniform(shape), Normal(shape) and Choose(count, total) draw other random data.
/// </para>
/// </remarks>
/// <example>
/// <para>Draws 3 of 10 row numbers.</para>
/// <code>(New-ProxRandom 7).Choose(3, 10)</code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxRandom")]
[OutputType(typeof(SeededRandom))]
public sealed class NewProxRandomCommand : ProxCmdlet
{
    /// <summary>The seed.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public int Seed { get; set; }

    private protected override void Process() => WriteObject(new SeededRandom(Seed));
}
