<#
.SYNOPSIS
Robust principal components: minimise ‖X‖∗ + λ‖X − Y‖₁, with the nuclear norm ‖·‖∗.
.DESCRIPTION
Y is a matrix of rank 3 in which a tenth of the entries are grossly wrong. The naive answer is Y with its singular
values shrunk, by whichever of a dozen amounts comes nearest to the original.
#>
param([int] $Seed = 1)

$random = New-ProxRandom $Seed
$rows, $columns = 60, 40
$original = [ProxRepro.NdArray]::new([ProxRepro.Shape]::new($rows, $columns))
foreach ($component in 1..3) {
    $u, $v = $random.Normal([ProxRepro.Shape]::new($rows)), $random.Normal([ProxRepro.Shape]::new($columns))
    $original += [ProxRepro.NdArray]::FromFunction($original.Shape, { param($plane, $i, $j) $u[$i] * $v[$j] })
}
$y = $original + 10 * $random.Normal($original.Shape) * $random.Uniform($original.Shape).Above(0.9)

$nuclear = New-ProxFunction -NuclearNorm
$problem = New-ProxProblem -Like $y -Function $nuclear |
    Add-ProxTerm (New-ProxFunction -L1 -Center $y -Weight (1 / [Math]::Sqrt($rows)))
$result = $problem | Invoke-ProxSolver

$shrunk = 1..12 | ForEach-Object { $nuclear.Prox($y, 5 * $_) } | Sort-Object { ($_ - $original).Norm() } -Top 1
& "$PSScriptRoot/Get-Summary.ps1" $problem $result $original $shrunk $result.Solution
