<#
.SYNOPSIS
MRI from a third of the lines of k-space: minimise ½‖MFSx − y‖² + λ‖Dx‖₁,₂ over complex images x.
.DESCRIPTION
S multiplies by the sensitivity of each coil, F is the Fourier transform, and M keeps the 8 middle rows and 14 others at
random. With -SingleCoil there is no S. The naive image takes the missing lines to be zero.
#>
param([int] $Seed = 1, [switch] $SingleCoil)

$size = 64
$magnitude = & "$PSScriptRoot/Get-Phantom.ps1" $size
$x = [ProxRepro.NdArray]::FromFunction($magnitude.Shape, { param($plane, $row, $column) 2 * $column / $size - 1 })
$y = $x.Transposed()
$original = [ProxRepro.NdArray]::Polar($magnitude, 0.6 * $x * $x - 0.4 * $y)

$random = New-ProxRandom $Seed
$outer = 0..27 + 36..63
$mask = New-ProxMask -Like $magnitude -Row (28..35 + $outer[$random.Choose(14, $outer.Count)])

# Each of four coils sees most of one corner, and their squared magnitudes add up to 1.
$maps = foreach ($side in -1, 1) {
    foreach ($end in -1, 1) {
        [ProxRepro.NdArray]::Polar(((1 + $side * $x) * (1 + $end * $y) / 4).Pow(0.5), $side * $y + $end * $x)
    }
}
$coils = $SingleCoil ? @{} : @{ Coils = [ProxRepro.NdArray]::Stack($maps) }
$scanner = New-ProxOperator -Fourier $mask @coils
$data = $mask * ($scanner.Apply($original) | Add-ProxNoise -Deviation 0.01 -Random $random)

$problem = New-ProxProblem -Like $original |
    Add-ProxTerm (New-ProxFunction -SquaredError $data -Weight 0.5) $scanner |
    Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.005) (New-ProxOperator -Gradient -Like $original)
$result = $problem | Invoke-ProxSolver

$zeroFilled = $scanner.Adjoint($data).Magnitude()
& "$PSScriptRoot/Get-Summary.ps1" $problem $result $magnitude $zeroFilled $result.Solution.Magnitude()
