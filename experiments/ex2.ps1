<#
.SYNOPSIS
Multiview reconstruction from partial diffraction data (section 4.2)
.DESCRIPTION
Minimise ½ d_E(x) + ⅖ h(Dx) + ¾‖H₁x − y₁‖² + ¾‖H₂x − y₂‖² over [0, 255]ᴺ. The images of E share their low frequencies
with the original, and h sums a Huber function of the length of each pixel's gradient.
#>
param(
    [ProxRepro.NdArray] $Image = (Import-ProxImage -LiteralPath "$PSScriptRoot/images/camera-128.png"),
    [int] $Seed = 1
)

$random = New-ProxRandom $Seed
$H1 = New-ProxOperator -BoxBlur 3, 11 -Like $Image
$H2 = New-ProxOperator -BoxBlur 7, 5 -Like $Image
$y1 = $Image | Invoke-ProxOperator $H1 | Add-ProxNoise -Snr 27.3 -Random $random
$y2 = $Image | Invoke-ProxOperator $H2 | Add-ProxNoise -Snr 35.4 -Random $random
$E = New-ProxSet -KnownFrequencies $Image -Count 16
$D = New-ProxOperator -Gradient -Like $Image

$problem = New-ProxProblem -Like $Image -Constraint (New-ProxSet -Box 0, 255) |
    Add-ProxTerm (New-ProxFunction -DistanceTo $E -Weight 0.5) |
    Add-ProxTerm (New-ProxFunction -Huber 2 -Per Pixel -Weight 0.4) $D |
    Add-ProxTerm (New-ProxFunction -SquaredError $y1 -Weight 0.75) $H1 |
    Add-ProxTerm (New-ProxFunction -SquaredError $y2 -Weight 0.75) $H2

$betaS = $problem.Beta('Gradient')
$betaP = $problem.Beta('Proximal')
$curves = @(
    New-ProxCurve FBF_Expl -Algorithm ForwardBackwardForward -Activation Gradient -Gamma (0.99 / $betaS)
    New-ProxCurve FBF_Imp -Algorithm ForwardBackwardForward -Activation Proximal -Gamma (0.99 / $betaP)
    New-ProxCurve FB_Expl -Algorithm PrimalDual -Activation Gradient -Tau (1.6 / $betaS) -Sigma (1.6 / $betaS)
    New-ProxCurve FB_Imp -Algorithm PrimalDual -Activation Proximal -Tau (1 / $betaP) `
        -Sigma (0.5 / $betaP), (0.5 / $betaP), (3 / $betaP), (3 / $betaP)
    New-ProxCurve KT_Expl -Algorithm Projective -Activation Gradient -Gamma 0.4 -Mu 1, 2.49, 0.65, 0.65 -Lambda 1.99
    New-ProxCurve KT_Imp -Algorithm Projective -Activation Proximal -Gamma 0.25 -Mu 1, 1.5, 1, 1 -Lambda 1.99
)
New-ProxExperiment $problem -Curve $curves -Iterations 160 -Snapshot 20 `
    -Original $Image -Observation @{ y1 = $y1; y2 = $y2 }
