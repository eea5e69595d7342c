<#
.SYNOPSIS
Steepest descent and the proximal point method (Figure 1)
.DESCRIPTION
Minimise 9ξ₁² − 14ξ₁ξ₂ + 9ξ₂², which is (ξ₁ + ξ₂)² + 8(ξ₁ − ξ₂)², from the point (6, 2).
#>
param()

$root8 = [Math]::Sqrt(8)
$problem = New-ProxProblem -Shape 2 |
    Add-ProxTerm (New-ProxFunction -SquaredError 0, 0) (New-ProxOperator -Matrix (1, 1), ($root8, -$root8))

$beta = 32  # the largest eigenvalue of the Hessian
New-ProxExperiment $problem -Orbits -Start 6, 2 -Iterations 6 -Curve @(
    New-ProxCurve steepest -Algorithm ForwardBackward -Activation Gradient -Gamma (1.8 / $beta)
    New-ProxCurve inertial -Algorithm InertialForwardBackward -Activation Gradient -Gamma (1 / $beta) -Alpha 2.01
    New-ProxCurve proximal -Algorithm ProximalPoint -Activation Proximal -Gamma 1
)
