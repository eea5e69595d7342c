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

# A process keeps the assemblies that it has loaded, so a task needs one to itself. This part runs in any PowerShell.
$isRecent = [version] "$($PSVersionTable.PSVersion.Major).$($PSVersionTable.PSVersion.Minor)" -ge '7.6'
if (-not $isRecent -or $MyInvocation.Line -or [AppDomain]::CurrentDomain.GetAssemblies().FullName -like 'ProxRepro,*') {
    & "$PSScriptRoot/build/Start-Task.ps1" $isRecent (@($Task) + $args)
    exit $LASTEXITCODE
}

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
