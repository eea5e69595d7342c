<#
.SYNOPSIS
Sets an example's solution beside its naive reconstruction, with the PSNR of each against the original.
#>
param(
    [ProxRepro.Problem] $Problem,
    [ProxRepro.SolverResult] $Result,
    [ProxRepro.NdArray] $Original,
    [ProxRepro.NdArray] $Naive,
    [ProxRepro.NdArray] $Restored
)

function Get-Psnr([ProxRepro.NdArray] $Image) {
    $miss = $Image - $Original
    20 * [Math]::Log10(($Original.Max() - $Original.Min()) / [Math]::Sqrt(($miss * $miss).Mean()))
}

[pscustomobject] @{
    Problem      = $Problem
    StopReason   = $Result.StopReason
    Iterations   = $Result.Iterations
    Original     = $Original
    Naive        = $Naive
    Restored     = $Restored
    NaivePsnr    = Get-Psnr $Naive
    RestoredPsnr = Get-Psnr $Restored
}
