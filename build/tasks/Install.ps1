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
$target = Join-Path $PSCmdlet.GetUnresolvedProviderPathFromPSPath($Destination) ProxRepro $version
$null = [IO.Directory]::CreateDirectory((Split-Path $target))

# An installed copy of this version gives way only to a complete one. Renaming it fails whole if it is in use.
Remove-Folder "$target.new"
Remove-Folder "$target.old"
Copy-Item -LiteralPath $ModuleFolder -Destination "$target.new" -Recurse -ProgressAction SilentlyContinue
if (Test-Path -LiteralPath $target) {
    [IO.Directory]::Move($target, "$target.old")
}
[IO.Directory]::Move("$target.new", $target)
Remove-Folder "$target.old"
Write-Host "Installed: $target"
