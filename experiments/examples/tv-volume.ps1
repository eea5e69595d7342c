<#
.SYNOPSIS
Deconvolution of a volume with 3-D total variation: minimise ½‖Hx − y‖² + λ‖Dx‖₁,₂ over x ≥ 0.
.DESCRIPTION
The volume holds a hollow ball and a solid one. Its voxels are twice as deep as they are wide, and the blur is longest
in depth, as a microscope's is. The naive reconstruction is the blurred and noisy volume itself.
#>
param([int] $Seed = 1)

$depth, $height, $width = 2, 1, 1

# The squared distance of each voxel from one of them, with depth counted as given.
function Get-SquaredDistance([int[]] $Extents, [int[]] $From, [double] $Depth) {
    [ProxRepro.NdArray]::FromFunction([ProxRepro.Shape]::new($Extents), {
            param($plane, $row, $column)
            $z, $y, $x = (($plane - $From[0]) * $Depth), ($row - $From[1]), ($column - $From[2])
            $x * $x + $y * $y + $z * $z
        })
}

$hollow, $solid = (8, 12, 12), (7, 24, 23) | ForEach-Object { Get-SquaredDistance (16, 32, 32) $_ $depth }
$original = 200 * ($hollow.Above(30) - $hollow.Above(90)) + 120 * (1 - $solid.Above(25))
$psf = (-(Get-SquaredDistance (7, 7, 7) (3, 3, 3) 0.8) / 2).Exp()
$blur = New-ProxOperator -Convolution ($psf / $psf.Sum()) -Like $original
$y = $blur.Apply($original) | Add-ProxNoise -Deviation 5 -Seed $Seed

$gradient = New-ProxOperator -Gradient -VoxelSize $depth, $height, $width -Like $y
$problem = New-ProxProblem -Like $y -Constraint (New-ProxSet -Nonnegative) |
    Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) $blur |
    Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.5) $gradient
$result = $problem | Invoke-ProxSolver

& "$PSScriptRoot/Get-Summary.ps1" $problem $result $original $y $result.Solution
