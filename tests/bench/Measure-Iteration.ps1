<#
.SYNOPSIS
Prints the median milliseconds of an iteration for each of the paper's curves, on one thread, in any release.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $Module, [string] $Curve = '.', [double] $Seconds = 0.3)

Import-Module $Module
Add-Type -ReferencedAssemblies ([ProxRepro.Solver].Assembly.Location), System.Collections -TypeDefinition @'
public static class IterationTimer
{
    public static System.Collections.Generic.List<double> Times = new();

    public static ProxRepro.IterationObserver Until(double limit) => (n, seconds, _) =>
    {
        Times.Add(seconds);
        return n < 20 || seconds - Times[0] < limit;
    };
}
'@

foreach ($definition in Get-ProxExperiment ex*) {
    $experiment = & $definition.Path
    foreach ($each in $experiment.Curves.Where({ "$($definition.Name) $($_.Name)" -match $Curve })) {
        [IterationTimer]::Times.Clear()
        $null = [ProxRepro.Solver]::Solve($experiment.Problem, [ProxRepro.SolverOptions] @{
                Algorithm = $each.Algorithm; Activation = $each.Activation; Steps = $each.Steps
                Tolerance = 0; Threads = 1; Observer = [IterationTimer]::Until($Seconds)
            })
        $times = [IterationTimer]::Times.ToArray()
        [double[]] $steps = foreach ($n in 1..($times.Count - 1)) { $times[$n] - $times[$n - 1] }
        [Array]::Sort($steps)
        [string]::Format([cultureinfo]::InvariantCulture, '{0} {1},{2:F5}',
            $definition.Name, $each.Name, 1e3 * $steps[$steps.Count -shr 1])
    }
}
