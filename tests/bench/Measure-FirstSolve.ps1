<#
.SYNOPSIS
Prints a table row: the wall-clock and the solver's own seconds of the first and second Auto solve of this process.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $Module)

Import-Module $Module
$image = Import-ProxImage -LiteralPath (Join-Path (Split-Path $Module) experiments images astronaut-512.png)
$image = $image | Invoke-ProxOperator (New-ProxOperator -Subsample 2 -Like $image)
$blur = New-ProxOperator -BoxBlur 5, 5 -Like $image
$y = $image | Invoke-ProxOperator $blur | Add-ProxNoise -Deviation 2 -Seed 1
$problem = New-ProxProblem -Like $y -Constraint (New-ProxSet -Box 0, 255) |
    Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) $blur |
    Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.3) (New-ProxOperator -Gradient -Like $y)

$times = foreach ($solve in 1, 2) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $result = $problem | Invoke-ProxSolver -MaxIterations 400 -WarningAction Ignore -ProgressAction Ignore
    $clock.Elapsed.TotalSeconds, $result.Seconds
}
[string]::Format(
    [cultureinfo]::InvariantCulture, '| {0:F2} | {1:F2} | {2:F2} | {3:F2} | {4:F2} |', $times + ($times[0] - $times[2]))
