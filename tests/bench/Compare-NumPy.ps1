<#
.SYNOPSIS
Checks each experiment against the NumPy reference, and compares the time per iteration on one thread.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $OutputPath, [Parameter(Mandatory)] [string] $Python)

$replay = Join-Path $PSScriptRoot reference replay.py
'| Curve | NumPy, ms | ProxRepro, ms | Ratio |', '|---|--:|--:|--:|'
$ratios = [Collections.Generic.List[double]]::new()
foreach ($experiment in Get-ProxExperiment ex*) {
    $folder = ($experiment | Invoke-ProxExperiment -Threads 1 -OutputPath $OutputPath).Folder
    $verdict = & $Python $replay $folder
    if ($LASTEXITCODE) {
        throw "The NumPy reference disagrees:`n$($verdict -join "`n")"
    }
    foreach ($line in & $Python $replay $folder --speed) {
        if ($line -notmatch '^(\S+ \S+)\s+NumPy\s+(\S+) ms, ProxRepro\s+(\S+) ms, ratio (\S+)') {
            throw "The NumPy reference printed '$line' instead of a timing."
        }
        $ratios.Add($Matches[4])
        "| $($Matches[1..4] -join ' | ') |"
    }
}
"`nGeometric mean {0:F2}, lowest {1:F2}." -f (Get-GeometricMean $ratios), ($ratios | Measure-Object -Minimum).Minimum
