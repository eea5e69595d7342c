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
    [switch] $NoBuild,
    [switch] $NoVerify
)

Import-BuiltModule -NoBuild:$NoBuild

$options = @{ OutputPath = $OutputPath; Curve = $Curve -split ',' }
if ($Seed -ne 1) {
    $options.Seed = $Seed
}
Find-Experiment $Experiment | Invoke-ProxExperiment @options -OutVariable results | Out-Host

try {
    if ($NoVerify) {
        return
    }
    if ($Seed -eq 1 -and "$Curve" -ne 'Auto') {
        Invoke-Task Verify -Experiment $Experiment -OutputPath $OutputPath -NoBuild
    }
    else {
        Write-Host "Nothing was compared: the expected results are the paper's curves with seed 1."
    }
}
finally {
    Write-Host "Report: $($results[0].Report)"
}
