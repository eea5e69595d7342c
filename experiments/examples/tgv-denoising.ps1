<#
.SYNOPSIS
Denoising with total generalised variation: minimise ½‖x − y‖² + TGV(x).
.DESCRIPTION
The image is a ramp with a tilted disc on it. Total variation would turn both into stairs.
#>
param([int] $Seed = 1)

$original = [ProxRepro.NdArray]::FromFunction([ProxRepro.Shape]::new(48, 48), {
        param($plane, $row, $column)
        [double]::Hypot($row - 24, $column - 24) -lt 14 ? 255 - 5 * $row : 4 * $column
    })
$y = $original | Add-ProxNoise -Deviation 15 -Seed $Seed

$problem = New-ProxProblem -Like $y |
    Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) |
    Add-ProxTgv -Weight 14
$result = $problem | Invoke-ProxSolver

& "$PSScriptRoot/Get-Summary.ps1" $problem $result $original $y $result.Solution.Slice(0)
