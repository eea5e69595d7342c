#Requires -Version 7.6
<#
.SYNOPSIS
Builds ProxRepro, tests it and reproduces the paper.
.DESCRIPTION
Runs build/tasks/TASK.ps1 and hands it any further arguments. "build.ps1 Help" lists the tasks.
.EXAMPLE
dotnet tool exec PowerShell --yes -- build.ps1
.EXAMPLE
dotnet tool exec PowerShell --yes -- build.ps1 Reproduce -Experiment ex2 -Seed 7
#>
param([string] $Task = 'Reproduce')

Set-StrictMode -Version 3.0
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/build/Common.ps1"

try {
    Invoke-Task $Task @args
}
catch {
    $Host.UI.WriteErrorLine("$Task failed: $_")
    exit 1
}
exit 0
