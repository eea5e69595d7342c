using System.Management.Automation;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Adds white Gaussian noise to an array.</summary>
/// <remarks><para>Returns a new array, whose values are neither rounded nor clipped.</para></remarks>
/// <example>
/// <para>Adds repeatable noise at a signal-to-noise ratio of 25 dB.</para>
/// <code>Import-ProxImage sharp-original.png | Add-ProxNoise -Snr 25 -Seed 7 | Export-ProxImage noisy.npy</code>
/// </example>
[Cmdlet(VerbsCommon.Add, "ProxNoise", DefaultParameterSetName = nameof(Snr))]
[OutputType(typeof(NdArray))]
public sealed class AddProxNoiseCommand : ProxCmdlet
{
    /// <summary>The clean array.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [ArrayArgument]
    public NdArray InputObject { get; set; } = null!;

    /// <summary>Scales the noise so that 20 log₁₀(‖clean‖ / ‖noise‖) is exactly this many decibels.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Snr))]
    public double Snr { get; set; }

    /// <summary>The standard deviation of the noise.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Deviation))]
    public double Deviation { get; set; }

    /// <summary>Multiplies the noise, so that pixels where it is 0 stay clean.</summary>
    [Parameter]
    [ArrayArgument]
    public NdArray? Mask { get; set; }

    /// <summary>A stream from New-ProxRandom, or a seed for a new one. Without it, each run differs.</summary>
    [Parameter]
    [Alias("Seed")]
    [ValidateNotNull]
    public SeededRandom Random { get; set; } = new(System.Random.Shared.Next());

    private protected override void Process() => WriteObject(ParameterSetName == nameof(Snr)
        ? GaussianNoise.AddAtRatio(InputObject, Snr, Random, Mask)
        : GaussianNoise.Add(InputObject, Deviation, Random, Mask));
}
