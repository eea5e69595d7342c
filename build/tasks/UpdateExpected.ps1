<#
.SYNOPSIS
Reruns the experiments and makes their curves the expected results. Only for a deliberate change to an experiment.
#>
[CmdletBinding()]
param([string[]] $Experiment = '*', [string] $OutputPath = (Join-Path $Root out), [switch] $NoBuild)

Import-BuiltModule -NoBuild:$NoBuild
Find-Experiment $Experiment | Invoke-ProxExperiment -OutputPath $OutputPath |
    Test-ProxResult -ExpectedPath (Join-Path $Root expected-results) -Update | Out-Host
