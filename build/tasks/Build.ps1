<#
.SYNOPSIS
Builds the module into artifacts/module/ProxRepro, and gets FFTW if it is missing.
#>
[CmdletBinding()]
param()

& (Join-Path $Root build Install-Fftw.ps1)
Invoke-Dotnet msbuild, (Join-Path $Root cmdlets), '-restore', '-p:Configuration=Release', '-v:quiet', '-nologo'
Remove-Folder $ModuleFolder
$null = [IO.Directory]::CreateDirectory((Split-Path $ModuleFolder))
$output = Join-Path $Artifacts bin ProxRepro.Cmdlets release
Copy-Item -LiteralPath $output -Destination $ModuleFolder -Recurse -ProgressAction SilentlyContinue
Write-Host "Module: $ModuleFolder"
