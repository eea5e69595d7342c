<#
.SYNOPSIS
Stars on a nebula, as smooth light s plus points p: minimise ½‖h∗s + k∗p − y‖² + λ‖Hessian of s‖₁,₂ + μΣp over s, p ≥ 0.
.DESCRIPTION
This is the model of Restore-ProxImage -Prior Points, without its reweighting and its floor. The points are sharpened
only to a target PSF t that the pixels can sample, so k∗t = h. For Gaussians, that subtracts variances. The naive answer
is the image as it was recorded.
#>
param([int] $Seed = 1)

$shape, $variance, $targetVariance, $noise = [ProxRepro.Shape]::new(48, 48), 2, 0.25, 5
$random = New-ProxRandom $Seed
$places = $random.Uniform([ProxRepro.Shape]::new(12, 2)) * 40 + 4
$original = [ProxRepro.NdArray]::FromFunction($shape, {
        param($plane, $row, $column)
        100 + 150 * [Math]::Exp(-[Math]::Pow([double]::Hypot($row - 20, $column - 28) / 12, 2))
    })
$nebula = $original.Clone()
foreach ($star in 0..11) {
    $row, $column = [int] $places[2 * $star], [int] $places[2 * $star + 1]
    $original[48 * $row + $column] += 1000 * ($star + 1)
}

function New-Blur([double] $Variance) {
    New-ProxOperator -Convolution ([ProxRepro.Imaging.PointSpread]::Gaussian([Math]::Sqrt($Variance))) -Like $original
}

$h, $k, $t = (New-Blur $variance), (New-Blur ($variance - $targetVariance)), (New-Blur $targetVariance)
$y = $h.Apply($original) | Add-ProxNoise -Deviation $noise -Seed $Seed

$space = New-ProxSpace $y, $y
$smooth, $points = $space.Parts
$sparsity = $space.Join(0 * $y, 0 * $y + 0.5 * $noise)
$bounds = New-ProxFunction -Indicator (New-ProxSet -Nonnegative) -PlusLinear $sparsity
$problem = New-ProxProblem -Shape $space.Shape -Function $bounds |
    Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) ($h * $smooth + $k * $points) |
    Add-ProxTerm (New-ProxFunction -MixedNorm -Weight $noise) ((New-ProxOperator -Hessian -Like $y) * $smooth)
$result = $problem | Invoke-ProxSolver -Tolerance 1e-3

$target = $nebula + $t.Apply($original - $nebula)
& "$PSScriptRoot/Get-Summary.ps1" $problem $result $target $y ($smooth + $points).Apply($result.Solution)
