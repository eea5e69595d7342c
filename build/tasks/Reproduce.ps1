<#
.SYNOPSIS
Builds, runs the paper's experiments into out/, and compares them with the expected results. The default task.
#>
[CmdletBinding()]
param(
    [string[]] $Experiment = '*',
    [int] $Seed = 1,
    [string[]] $Curve = '*',
    [string] $OutputPath = (Join-Path $Root out),
    [switch] $NoBuild
)

Import-BuiltModule -NoBuild:$NoBuild

# From outside PowerShell, "ex1,ex2" arrives as one string.
$options = @{ OutputPath = $OutputPath; Curve = $Curve -split ',' }
if ($Seed -ne 1) {
    $options.Seed = $Seed
}
Get-ProxExperiment ($Experiment -split ',') | Invoke-ProxExperiment @options -OutVariable results | Out-Host
if (-not $results) {
    throw "No experiment matches '$Experiment'. Choose from $((Get-ProxExperiment).Name -join ', ')."
}

$mismatches = @()
if ($Seed -eq 1 -and "$Curve" -ne 'Auto') {
    $results | Test-ProxResult -ErrorAction SilentlyContinue -ErrorVariable mismatches | Out-Host
}
else {
    Write-Host "Nothing was compared: the expected results are the paper's curves with seed 1."
}
Write-Host "Report: $($results[0].Report)"
if ($mismatches) {
    throw "The results differ from the expected ones.`n$($mismatches -join "`n")"
}
