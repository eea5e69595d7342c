<#
.SYNOPSIS
Sparse image deconvolution (section 4.1)
.DESCRIPTION
Minimise ‖x‖₁ + ½‖Hx − y‖² over [0, 255]ᴺ.
#>
param(
    [ProxRepro.NdArray] $Image = (Import-ProxImage -LiteralPath "$PSScriptRoot/images/deep-field-128.png"),
    [int] $Seed = 1
)

$H = New-ProxOperator -BoxBlur 15, 5 -Like $Image
$y = $Image | Invoke-ProxOperator $H | Add-ProxNoise -Snr 15.5 -Seed $Seed

$problem = New-ProxProblem -Like $Image -Constraint (New-ProxSet -Box 0, 255) |
    Add-ProxTerm (New-ProxFunction -L1) |
    Add-ProxTerm (New-ProxFunction -SquaredError $y -Weight 0.5) $H

$beta = 1  # ‖H‖²
$curves = @(
    New-ProxCurve FB -Algorithm ForwardBackward -Activation Gradient -Gamma (1.99 / $beta)
    New-ProxCurve CD -Algorithm InertialForwardBackward -Activation Gradient -Gamma (1 / $beta) -Alpha 3
    New-ProxCurve DR -Algorithm DouglasRachford -Activation Proximal -Gamma 30 -Lambda 1.9
)
New-ProxExperiment $problem -Curve $curves -Iterations 500 -CostIterations 100 -Snapshot 50 `
    -Original $Image -Observation @{ y = $y }
