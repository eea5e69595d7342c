<#
.SYNOPSIS
Scores Restore-ProxImage, with no option but the PSF, on Set12 and on Levin's camera shake.
.DESCRIPTION
Needs the ProxRepro module imported, a Python with NumPy, SciPy and Pillow, and the data: see docs/building.md.
#>
[CmdletBinding()]
param(
    # A scratch folder for the cases and their results.
    [Parameter(Mandatory)] [string] $OutputPath,
    [Parameter(Mandatory)] [string] $DataPath,
    [string] $Python = 'python3',
    # Takes only the first few cases of each benchmark, for a quick trial. 0 takes all.
    [int] $Cases
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$script = Join-Path $PSScriptRoot published.py
$folder = (New-Item -ItemType Directory -Force $OutputPath).FullName
$arguments = @($folder, $DataPath; if ($Cases) { '--cases', $Cases })

$names = & $Python $script make @arguments
foreach ($name in $names) {
    Write-Host "Restoring $name"
    $case = Join-Path $folder $name
    $psf = (Test-Path -LiteralPath "$case/psf.npy") ? @{ Psf = "$case/psf.npy" } : @{}
    $null = Restore-ProxImage -LiteralPath "$case/observed.npy" -Destination "$case/restored.npy" @psf
}
& $Python $script score @arguments
