<#
.SYNOPSIS
Writes the module's package to artifacts/packages, and the C# libraries' to artifacts/packages/nuget.
#>
[CmdletBinding()]
param([string] $OutputPath = (Join-Path $Artifacts packages))

Invoke-Task Build
$OutputPath = [IO.Directory]::CreateDirectory((Resolve-Folder $OutputPath)).FullName
Compress-PSResource -Path $ModuleFolder -DestinationPath $OutputPath

# The module and the core library are both called ProxRepro, so they cannot share a folder.
$libraries = Join-Path $OutputPath nuget
foreach ($project in 'native', 'src/ProxRepro', 'src/ProxRepro.Imaging', 'src/ProxRepro.Reporting') {
    Invoke-Dotnet pack, (Join-Path $Root $project), --no-build, --output, $libraries, --nologo, --verbosity, quiet
}
Write-Host "Packages: $OutputPath"
