<#
.SYNOPSIS
Image interpolation (section 4.3)
.DESCRIPTION
Minimise ‖Dx‖₁,₂ + 10 Σ ‖x⁽ⁱ⁾ − y₁⁽ⁱ⁾‖ + 5‖Hx − y₂‖² over [0, 255]ᴺ. The sum is over the rows that y₁ has kept, and H is
a Gaussian blur whose width varies from pixel to pixel.
#>
param(
    [ProxRepro.NdArray] $Image = (Import-ProxImage -LiteralPath "$PSScriptRoot/images/cat-96.png"),
    [int] $Seed = 1
)

$random = New-ProxRandom $Seed
$height = $Image.Shape.Rows
$rows = $random.Choose($height - [Math]::Round($height * 57 / 96), $height)
$isKept = (0..($height - 1)).ForEach({ [int] ($_ -in $rows) })
$kept = New-ProxMask -Like $Image -Row $rows
$y1 = $Image | Invoke-ProxOperator (New-ProxOperator -Mask $kept) | Add-ProxNoise -Snr 25.9 -Mask $kept -Random $random

$sigma = $random.Uniform($Image.Shape)
$blur = New-ProxOperator -VaryingBlur $sigma
$scale = 1 / $blur.Norm
$H = $blur * $scale
$y2 = $Image | Invoke-ProxOperator $H | Add-ProxNoise -Snr 31 -Random $random
$D = New-ProxOperator -Gradient -Like $Image

$problem = New-ProxProblem -Like $Image -Constraint (New-ProxSet -Box 0, 255) |
    Add-ProxTerm (New-ProxFunction -MixedNorm) $D |
    Add-ProxTerm (New-ProxFunction -DistanceTo (New-ProxSet -Point $y1) -Per Row -Weights $isKept -Weight 10) |
    Add-ProxTerm (New-ProxFunction -SquaredError $y2 -Weight 5) $H

$betaS = $problem.Beta('Gradient')
$betaP = $problem.Beta('Proximal')
$curves = @(
    New-ProxCurve FBF_Expl -Algorithm ForwardBackwardForward -Activation Gradient -Gamma (0.99 / $betaS)
    New-ProxCurve FBF_Imp -Algorithm ForwardBackwardForward -Activation Proximal -Gamma (0.99 / $betaP)
    New-ProxCurve FB_Expl -Algorithm PrimalDual -Activation Gradient -Tau (0.1 / $betaS) -Sigma (0.4 / $betaS)
    New-ProxCurve FB_Imp -Algorithm PrimalDual -Activation Proximal -Tau (1 / $betaP) -Sigma (1 / $betaP)

    # On this problem, projective splitting amplifies rounding errors after about 30 iterations.
    $projective = @{ Algorithm = 'Projective'; Lambda = 1.9; RepeatableRows = 30 }
    New-ProxCurve KT_Expl @projective -Activation Gradient -Gamma 1 -Mu 0.1, 0.1, 0.01
    New-ProxCurve KT_Imp @projective -Activation Proximal -Gamma 0.5 -Mu 1, 0.1, 0.01
)
New-ProxExperiment $problem -Curve $curves -Iterations 900 `
    -Original $Image -Observation @{ y1 = $y1; y2 = $y2 } -Data @{ rows = $rows; sigma = $sigma; scale = $scale }
