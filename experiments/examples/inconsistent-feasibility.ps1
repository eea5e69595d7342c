<#
.SYNOPSIS
An inconsistent feasibility problem: the distances that are left show which constraints conflict.
.DESCRIPTION
Three measurements of three amounts disagree: x₁ + x₂ ≥ 8 and x₃ ≥ 5 leave no room for a total of 10.
#>
$firstTwo = New-ProxOperator -Matrix 1, 1, 0
$third = New-ProxOperator -Matrix 0, 0, 1

$result = New-ProxProblem -Shape 3 -Constraint (New-ProxSet -Nonnegative) |
    Add-ProxConstraint (New-ProxSet -Sum 10) -Name total -Hard |
    Add-ProxConstraint (New-ProxSet -Box 8, 9) $firstTwo -Name 'first two' -Weight 2 |
    Add-ProxConstraint (New-ProxSet -Box 5, 6) $third -Name third |
    Add-ProxConstraint (New-ProxSet -Ball 20) -Name size -Huber 1 |
    Invoke-ProxSolver -Tolerance 1e-9
$result.Terms
