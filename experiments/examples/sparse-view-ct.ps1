<#
.SYNOPSIS
Tomography from few views: minimise ½‖Rx − y‖² + λ‖Dx‖₁,₂ over x ≥ 0.
.DESCRIPTION
R is the Radon transform. The phantom is scanned on a finer grid than the one that is solved for, so the data are not
exactly what R gives. With so few views, filtered back-projection is full of streaks.
#>
param([int] $Seed = 1, [int] $Size = 64, [int] $Views = 24)

$fine = & "$PSScriptRoot/Get-Phantom.ps1" (2 * $Size)
$mean = New-ProxOperator -BoxBlur 2 -Like $fine
$original = (New-ProxOperator -Subsample 2 -Like $fine).Apply($mean.Apply($fine))
$radon = New-ProxOperator -Radon -Views $Views -Like $original
$scanner = New-ProxOperator -Radon -Views $Views -Like $fine -Detectors $radon.OutputShape.Columns -DetectorSpacing 2
$y = $scanner.Apply($fine) / 2 | Add-ProxNoise -Deviation 0.1 -Seed $Seed

$problem = New-ProxProblem -Like $original -Constraint (New-ProxSet -Nonnegative) |
    Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) $radon |
    Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.4) (New-ProxOperator -Gradient -Like $original)
$result = $problem | Invoke-ProxSolver

& "$PSScriptRoot/Get-Summary.ps1" $problem $result $original $radon.FilteredBackProjection($y) $result.Solution
