<#
.SYNOPSIS
Compares Restore-ProxImage, with no option but the PSF, with scikit-image's Richardson-Lucy on simulated z-stacks.
.DESCRIPTION
Needs the ProxRepro module imported, and a Python with SciPy, scikit-image and tifffile.
#>
[CmdletBinding()]
param(
    # A scratch folder for the stacks and their results.
    [Parameter(Mandatory)] [string] $OutputPath,
    [string] $Python = 'python3',
    # Takes only the first few stacks, for a quick trial. 0 takes all.
    [int] $Cases
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$script = Join-Path $PSScriptRoot quality.py
$folder = (New-Item -ItemType Directory -Force $OutputPath).FullName
$arguments = @($folder; if ($Cases) { '--cases', $Cases })

$names = & $Python $script make @arguments
foreach ($name in $names) {
    Write-Host "Restoring $name"
    $null = Restore-ProxImage -LiteralPath "$folder/$name.tif" -Psf "$folder/$name.psf.tif" -Force
}
& $Python $script score @arguments
