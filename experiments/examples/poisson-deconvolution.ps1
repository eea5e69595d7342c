<#
.SYNOPSIS
Deconvolution of photon counts: minimise KL(y, Hx) + λ‖Dx‖₁,₂ over x ≥ 0.
#>
$peak = 50
$original = (Import-ProxImage -LiteralPath "$PSScriptRoot/../images/deep-field-128.png") * ($peak / 255)
$blur = New-ProxOperator -BoxBlur 3 -Like $original

# Draws each count by inverting its Poisson distribution function.
$y = $blur.Apply($original)
$uniform = (New-ProxRandom 1).Uniform($y.Shape)
for ($k = 0; $k -lt $y.Length; $k++) {
    $mean, $count = $y[$k], 0
    $probability = [Math]::Exp(-$mean)
    for ($left = $uniform[$k]; $left -gt $probability; $probability *= $mean / ++$count) {
        $left -= $probability
    }
    $y[$k] = $count
}

$result = New-ProxProblem -Like $y -Constraint (New-ProxSet -Nonnegative) |
    Add-ProxTerm (New-ProxFunction -KullbackLeibler $y) $blur |
    Add-ProxTerm (New-ProxFunction -MixedNorm -Weight 0.15) (New-ProxOperator -Gradient -Like $y) |
    Invoke-ProxSolver -Tolerance 1e-3

[pscustomobject] @{
    Observed     = $y
    Restored     = $result.Solution
    ObservedPsnr = ($y | Measure-ProxImage -Reference $original -Peak $peak).Psnr
    RestoredPsnr = ($result.Solution | Measure-ProxImage -Reference $original -Peak $peak).Psnr
}
