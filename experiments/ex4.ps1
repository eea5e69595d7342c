<#
.SYNOPSIS
Image reconstruction from phase (section 4.4)
.DESCRIPTION
Minimise a sum of Huber functions of the distances to four sets that have no common point, over [0, 255]ᴺ. The sets
fix the sum of the pixels and the Fourier phase, and bound the gradient and the distance to a poor reference image r.
#>
param(
    [ProxRepro.NdArray] $Image = (Import-ProxImage -LiteralPath "$PSScriptRoot/images/astronaut-512.png"),
    [int] $Seed = 1
)

# Rows or columns of the 512 × 512 image, in proportion for other sizes.
function Get-Span([int] $From, [int] $Before, [int] $Size) {
    $first = [Math]::Floor($From * $Size / 512)
    $first..[Math]::Max($first, [Math]::Floor($Before * $Size / 512) - 1)
}

$random = New-ProxRandom $Seed
$eye = New-ProxMask -Like $Image -Row (Get-Span 85 118 $Image.Shape.Rows) `
    -Column (Get-Span 182 226 $Image.Shape.Columns)
$blur = New-ProxOperator -BoxBlur 5, 5 -Like $Image
$saturation = New-ProxSet -Box ([double]::NegativeInfinity), 130
$r = $Image | Invoke-ProxOperator $blur | Add-ProxNoise -Snr 25 -Random $random
$r = $saturation.Project($r) | Add-ProxNoise -Deviation 100 -Mask $eye -Random $random

$D = New-ProxOperator -Gradient -Like $Image
$theta = [ProxRepro.Fourier]::Phase(($Image | Add-ProxNoise -Snr 30 -Random $random))
$mu = 1.01 * $Image.Sum()
$eta = 0.4 * ($Image | Invoke-ProxOperator $D).Norm()
$xi = 0.4 * ($Image - $r).Norm()

$problem = New-ProxProblem -Like $Image -Constraint (New-ProxSet -Box 0, 255) |
    Add-ProxTerm (New-ProxFunction -DistanceTo (New-ProxSet -Sum $mu) -Huber 1000) |
    Add-ProxTerm (New-ProxFunction -DistanceTo (New-ProxSet -Ball $eta) -Huber 1000) $D |
    Add-ProxTerm (New-ProxFunction -DistanceTo (New-ProxSet -Phase $theta) -Huber 1000) |
    Add-ProxTerm (New-ProxFunction -DistanceTo (New-ProxSet -Ball $xi -Center $r) -Huber 5000)

$betaS = $problem.Beta('Gradient')
$betaP = $problem.Beta('Proximal')
$curves = @(
    New-ProxCurve FBF_Expl -Algorithm ForwardBackwardForward -Activation Gradient -Gamma (0.99 / $betaS)
    New-ProxCurve FBF_Imp -Algorithm ForwardBackwardForward -Activation Proximal -Gamma (0.99 / $betaP)
    New-ProxCurve FB_Expl -Algorithm PrimalDual -Activation Gradient -Tau (1.99 / $betaS)
    New-ProxCurve FB_Imp -Algorithm PrimalDual -Activation Proximal -Tau (1 / $betaP) -Sigma (1 / (1.1 * $betaP))
    New-ProxCurve KT_Expl -Algorithm Projective -Activation Gradient -Gamma 0.5 -Mu 0.99 -Lambda 1.9
    New-ProxCurve KT_Imp -Algorithm Projective -Activation Proximal -Gamma 0.25 -Mu 2, 2, 0.5, 2 -Lambda 1.9
)
New-ProxExperiment $problem -Curve $curves -Iterations 370 `
    -Original $Image -Observation @{ r = $r } -Data @{ theta = $theta; mu = $mu; eta = $eta; xi = $xi }
