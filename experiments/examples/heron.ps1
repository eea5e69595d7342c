<#
.SYNOPSIS
The Heron problem: find the point with the least total distance to three discs.
#>
$heron = New-ProxProblem -Shape 2
foreach ($center in (0, 5), (4, 0), (-3, -1)) {
    $heron = $heron | Add-ProxTerm (New-ProxFunction -DistanceTo (New-ProxSet -Ball 1 -Center $center))
}
$heron | Invoke-ProxSolver -Tolerance 1e-10
