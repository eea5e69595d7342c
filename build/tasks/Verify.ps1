<#
.SYNOPSIS
Compares the results in out/, as they stand, with the expected ones.
#>
[CmdletBinding()]
param([string[]] $Experiment = '*', [string] $OutputPath = (Join-Path $Root out), [switch] $NoBuild)

Import-BuiltModule -NoBuild:$NoBuild
Find-Experiment $Experiment | ForEach-Object { Join-Path $OutputPath figures $_.Name } |
    Test-ProxResult -ErrorAction SilentlyContinue -ErrorVariable mismatches | Out-Host
if ($mismatches) {
    throw "The results are not the expected ones.`n$($mismatches -join "`n")"
}
