<#
.SYNOPSIS
Compares the time of the Radon transform and of filtered back-projection with scikit-image's, on one thread. Each is
the fastest of several calls, and ours includes creating the operator.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $OutputPath, [Parameter(Mandatory)] [string] $Python)

function Measure-Fastest([scriptblock] $Work) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $seconds = do { (Measure-Command $Work).TotalSeconds } while ($clock.Elapsed.TotalSeconds -lt 2)
    ($seconds | Measure-Object -Minimum).Minimum
}

$null = New-Item -ItemType Directory -Force $OutputPath
'| Image | Views | Operation | scikit-image, ms | ProxRepro, ms | Ratio |', '|---|--:|---|--:|--:|--:|'
foreach ($case in (128, 60), (256, 180), (512, 360)) {
    $size, $views = $case
    $image = & (Join-Path $PSScriptRoot .. .. experiments examples Get-Phantom.ps1) $size
    $file = Join-Path $OutputPath "phantom-$size.npy"
    $null = $image | Export-ProxImage $file
    [double[]] $theirs = & $Python (Join-Path $PSScriptRoot radon.py) $file $views
    if ($LASTEXITCODE) {
        throw 'scikit-image could not be timed. Install python3-skimage.'
    }

    $geometry = @{ Radon = $true; Views = $views; Like = $image; Detectors = $size }
    $sinogram = (New-ProxOperator @geometry).Apply($image)
    $ours = (Measure-Fastest { (New-ProxOperator @geometry).Apply($image) }),
        (Measure-Fastest { (New-ProxOperator @geometry).FilteredBackProjection($sinogram) })
    foreach ($k in 0, 1) {
        '| {0} | {1} | {2} | {3:F1} | {4:F1} | {5:F1} |' -f $image.Shape, $views,
            ('projection', 'filtered back-projection')[$k], (1e3 * $theirs[$k]), (1e3 * $ours[$k]),
            ($theirs[$k] / $ours[$k])
    }
}
