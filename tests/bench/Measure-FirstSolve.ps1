<#
.SYNOPSIS
Prints a table row: the wall-clock and the solver's own seconds of the first and second Auto solve of this process,
for TV deblurring at 256×256, or with -Denoise for TV denoising at 512×512 on one thread.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $Module, [switch] $Denoise)

Import-Module $Module
$image = Import-ProxImage -LiteralPath (Join-Path (Split-Path $Module) experiments images astronaut-512.png)
$image = $image | Invoke-ProxOperator (New-ProxOperator -Subsample ($Denoise ? 1 : 2) -Like $image)
$gradient = New-ProxOperator -Gradient -Like $image
if ($Denoise) {
    $y = $image | Add-ProxNoise -Deviation 20 -Seed 1
    $problem = New-ProxProblem -Like $y | Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) |
        Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 15) $gradient
}
else {
    $blur = New-ProxOperator -BoxBlur 5, 5 -Like $image
    $y = $image | Invoke-ProxOperator $blur | Add-ProxNoise -Deviation 2 -Seed 1
    $problem = New-ProxProblem -Like $y -Constraint (New-ProxSet -Box 0, 255) |
        Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) $blur |
        Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.3) $gradient
}

$options = $Denoise ? @{ Threads = 1 } : @{}
$times = foreach ($solve in 1, 2) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $result = $problem | Invoke-ProxSolver @options -ProgressAction SilentlyContinue
    $clock.Elapsed.TotalSeconds, $result.Seconds
}
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
'| {0} | {1} | {2:F2} | {3:F2} | {4:F2} | {5:F2} | {6:F2} |' -f
    (@("$($y.Shape)", $result.Iterations) + $times + ($times[0] - $times[2]))
