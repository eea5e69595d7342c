<#
.SYNOPSIS
Compares Restore-ProxImage, at its defaults, with scikit-image at its best, and times it. Fails on a missed PSNR target.
.DESCRIPTION
Needs the ProxRepro module imported, and a Python with NumPy, SciPy, Pillow and scikit-image.
#>
[CmdletBinding()]
param(
    # A scratch folder for the cases and their results.
    [Parameter(Mandatory)] [string] $OutputPath,
    [string] $Python = 'python3',
    # Runs the cases that the recipe was tuned on, in place of the held-out ones.
    [switch] $Tuning
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$script = Join-Path $PSScriptRoot restoration.py
$folder = (New-Item -ItemType Directory -Force (Join-Path $OutputPath ($Tuning ? 'tuning' : 'held-out'))).FullName

& $Python $script make $folder @(if ($Tuning) { '--tuning' })
$seconds = foreach ($case in Get-ChildItem -LiteralPath $folder -Directory) {
    # The peers' results are not rounded, so ours is not either.
    $files = @{
        LiteralPath = Join-Path $case blurred.png
        Psf = Join-Path $case psf.npy
        Destination = Join-Path $case restored.npy
    }
    (Measure-Command { Restore-ProxImage @files -BitDepth 64 -Force }).TotalSeconds
}
$large = Measure-Command { Restore-ProxImage -LiteralPath (Join-Path $folder large.jpg) -GaussianBlur 2 -Force }
$gigabytes = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1e9
$small = $seconds | Measure-Object -Average -Maximum

[string]::Format(
    [cultureinfo]::InvariantCulture,
    "Grey cases: {0:F1} s on average, {1:F1} s at most. 12 megapixels in colour: {2:F0} s, {3:F1} GB at the peak.`n",
    $small.Average, $small.Maximum, $large.TotalSeconds, $gigabytes)
& $Python $script score $folder
