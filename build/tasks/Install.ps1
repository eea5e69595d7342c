<#
.SYNOPSIS
Installs the module for the current user, or in the folder of modules that -Destination names.
#>
[CmdletBinding()]
param([string] $Destination, [switch] $NoBuild)

if (-not $NoBuild) {
    Invoke-Task Build
}
if (-not $Destination) {
    $Destination = if ($IsWindows) { Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules }
    else { [Management.Automation.Platform]::SelectProductNameForDirectory('USER_MODULES') }
}

$version = (Import-PowerShellDataFile -LiteralPath (Join-Path $ModuleFolder ProxRepro.psd1)).ModuleVersion
$target = Join-Path (Resolve-Folder $Destination) ProxRepro $version
Copy-Folder $ModuleFolder $target
Write-Host "Installed: $target"
