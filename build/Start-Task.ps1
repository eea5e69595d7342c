# Runs build.ps1 in a new PowerShell: this one's program if it is recent, or else the .NET tool.
# Windows PowerShell 5.1 must be able to read this file.
param([bool] $IsRecent, [object[]] $Arguments)

# A command line has only text: a list is joined by commas, and a switch is either there or not.
$words = @()
$name = ''
foreach ($argument in $Arguments) {
    if (-not $name -and "$argument" -match '^(-\w+):$') {
        $name = $Matches[1]
        continue
    }
    if ($argument -isnot [bool] -and $argument -isnot [switch]) {
        $words += @($name, ($argument -join ',')) -ne ''
    }
    elseif ($argument) {
        $words += $name
    }
    $name = ''
}

$program = [Diagnostics.Process]::GetCurrentProcess().MainModule.FileName
$start = @()
if (-not $IsRecent -or [IO.Path]::GetFileNameWithoutExtension($program) -ne 'pwsh') {
    $manifest = Get-Content -LiteralPath "$PSScriptRoot/../.config/dotnet-tools.json" -Raw | ConvertFrom-Json
    $program, $start = 'dotnet', 'tool', 'exec', "PowerShell@$($manifest.tools.powershell.version)", '--yes', '--'
}
$PSNativeCommandUseErrorActionPreference = $false
& $program @start -NoProfile -File (Join-Path (Split-Path $PSScriptRoot) build.ps1) @words | Write-Host
