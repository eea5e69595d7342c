<#
.SYNOPSIS
Builds the module into artifacts/module/ProxRepro, and gets FFTW if it is missing.
#>
[CmdletBinding()]
param()

& (Join-Path $Root build Install-Fftw.ps1)
Remove-Folder $ModuleFolder
Invoke-Dotnet publish, (Join-Path $Root cmdlets), --output, $ModuleFolder, --nologo, --verbosity, quiet
Write-Host "Module: $ModuleFolder"
