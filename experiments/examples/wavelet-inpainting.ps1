<#
.SYNOPSIS
Wavelet inpainting: of the images that have the known pixels, find the one with the sparsest wavelet details.
#>
$original = Import-ProxImage -LiteralPath "$PSScriptRoot/../images/cat-96.png"
$known = [ProxRepro.NdArray]::new($original.Shape)
(New-ProxRandom 1).Choose($known.Length / 2, $known.Length) | ForEach-Object { $known[$_] = 1 }
$mask = New-ProxOperator -Mask $known
$y = $mask.Apply($original)

$wavelet = New-ProxOperator -Wavelet db4 -Levels 3 -Like $y
$result = New-ProxProblem -Like $y |
    Add-ProxConstraint (New-ProxSet -Point $y) $mask -Hard |
    Add-ProxTerm (New-ProxFunction -L1 -Weights $wavelet.DetailMask()) $wavelet |
    Invoke-ProxSolver -Tolerance 1e-3

[pscustomobject] @{
    Observed     = $y
    Restored     = $result.Solution
    ObservedPsnr = ($y | Measure-ProxImage -Reference $original -Peak 255).Psnr
    RestoredPsnr = ($result.Solution | Measure-ProxImage -Reference $original -Peak 255).Psnr
}
