<#
.SYNOPSIS
MRI from a third of the lines of k-space: minimise ½‖MFSx − y‖² + λ‖Dx‖₁,₂ over complex images x.
.DESCRIPTION
S multiplies by the sensitivity of each coil, F is the Fourier transform, and M keeps the middle eighth of the rows and
a random quarter of the others. With -SingleCoil there is no S. The naive image has zeros for the missing rows.
#>
param([int] $Seed = 1, [int] $Size = 64, [switch] $SingleCoil)

$magnitude = & "$PSScriptRoot/Get-Phantom.ps1" $Size
$x = [ProxRepro.NdArray]::FromFunction($magnitude.Shape, { param($plane, $row, $column) 2 * $column / $Size - 1 })
$y = $x.Transposed()
$original = [ProxRepro.NdArray]::Polar($magnitude, 0.6 * $x * $x - 0.4 * $y)

$random = New-ProxRandom $Seed
$middle, $outer = (0..($Size - 1)).Where({ [Math]::Abs($_ + 0.5 - $Size / 2) -lt $Size / 16 }, 'Split')
$mask = New-ProxMask -Like $magnitude -Row (@($middle) + $outer[$random.Choose($outer.Count / 4, $outer.Count)])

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
