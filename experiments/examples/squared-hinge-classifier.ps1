<#
.SYNOPSIS
A sparse linear classifier: minimise ½ Σ max(0, 1 − yᵢ⟨aᵢ, w⟩)² + λ‖w‖₁.
.DESCRIPTION
Of 20 features, only the first three decide the label.
#>
$random = New-ProxRandom 1
$truth = [ProxRepro.NdArray]::Vector(@(2, -1, 1) + @(0) * 17)

# The operator that gives the margins yᵢ⟨aᵢ, w⟩ of new random samples.
function New-Margin([int] $Count) {
    $samples = New-ProxOperator -Matrix $random.Normal([ProxRepro.Shape]::new($Count, $truth.Length))
    $labels = $samples.Apply($truth).ToArray() | ForEach-Object { [Math]::Sign($_) }
    (New-ProxOperator -Diagonal $labels) * $samples
}

$result = New-ProxProblem -Like $truth -Function (New-ProxFunction -L1 -Weight 8) |
    Add-ProxTerm (New-ProxFunction -SquaredHinge) (New-Margin 200) |
    Invoke-ProxSolver

$margins = (New-Margin 1000).Apply($result.Solution).ToArray()
[pscustomobject] @{
    Features     = @(0..19 | Where-Object { $result.Solution[$_] -ne 0 })
    Weights      = $result.Solution
    TestAccuracy = $margins.Where({ $_ -gt 0 }).Count / $margins.Count
}
