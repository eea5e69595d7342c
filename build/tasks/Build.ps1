<#
.SYNOPSIS
Builds the module into artifacts/module/ProxRepro, and gets FFTW if it is missing.
#>
[CmdletBinding()]
param()

& (Join-Path $Root build Install-Fftw.ps1)
Invoke-Dotnet msbuild, (Join-Path $Root cmdlets), '-restore', '-p:Configuration=Release', '-v:quiet', '-nologo'
Copy-Folder (Join-Path $Artifacts bin ProxRepro.Cmdlets release) $ModuleFolder
Write-Host "Module: $ModuleFolder"
