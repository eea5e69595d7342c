<#
.SYNOPSIS
Times Restore-ProxImage on a 512×512×64 stack beside 50 Richardson-Lucy iterations of scikit-image, and on a stack of
ten times the voxels.
.DESCRIPTION
Needs the ProxRepro module imported, a Python with SciPy, scikit-image and tifffile, and 3 GB of disk. The peak memory
is that of this process so far, so run nothing else in it first.
#>
[CmdletBinding()]
param(
    # A scratch folder for the stacks and their results.
    [Parameter(Mandatory)] [string] $OutputPath,
    [string] $Python = 'python3',
    # The rows and columns of the small stack, and a -MemoryLimit to go with them, for a quick trial.
    [int] $Side = 512,
    [long] $MemoryLimit
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
$script = Join-Path $PSScriptRoot volumes.py
$folder = (New-Item -ItemType Directory -Force $OutputPath).FullName
$limit = $MemoryLimit ? @{ MemoryLimit = $MemoryLimit } : @{}

& $Python $script make $folder --side $Side
$peer = [double] (& $Python $script peer $folder)
$small, $large = foreach ($name in 'small', 'large') {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $result = Restore-ProxImage -LiteralPath "$folder/$name.tif" -Psf "$folder/psf.tif" -Force @limit
    @{
        Seconds = $clock.Elapsed.TotalSeconds
        Iterations = $result.Iterations
        Gigabytes = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1e9
    }
}
$small.Psnr, $large.Psnr, $seam = [double[]] (& $Python $script score $folder)

function Format-Line([string] $Format) { [string]::Format([cultureinfo]::InvariantCulture, $Format, $args) }

'| Stack | Method | Iterations | Seconds | Ratio | Peak GB | PSNR |'
'|---|---|--:|--:|--:|--:|--:|'
Format-Line '| {0}×{0}×64 | Richardson-Lucy | 50 | {1:F1} | | | |' $Side $peer
$row = '| {0}×{1}×64 | Restore-ProxImage | {2} | {3:F1} | {4:F2} of the row above | {5:F2} | {6:F1} |'
Format-Line $row $Side $Side $small.Iterations $small.Seconds ($small.Seconds / $peer) $small.Gigabytes $small.Psnr
Format-Line $row (5 * $Side) (2 * $Side) $large.Iterations $large.Seconds ($large.Seconds / $small.Seconds) `
    $large.Gigabytes $large.Psnr
Format-Line "`nSeams: the error along a row or column is at most {0:P1} above that of its best copy." $seam
