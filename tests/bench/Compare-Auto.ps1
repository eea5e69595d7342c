<#
.SYNOPSIS
Compares the time that Auto takes to reach -60 dB with that of the paper's fastest curve, on one thread: on the
paper's inputs, and on two sets of other photographs, sizes and seeds that played no part in designing Auto.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $OutputPath, [Parameter(Mandatory)] [string] $Python)

& $Python (Join-Path $PSScriptRoot held_out_images.py) $OutputPath
if ($LASTEXITCODE) {
    throw 'The held-out images could not be written. Install scikit-image with its sample photographs.'
}

'| Inputs | Size | Fastest curve | Its iterations | Its ms | Auto iterations | Auto ms | Ratio |'
'|---|---|---|--:|--:|--:|--:|--:|'
$seed = 100
$means = [Collections.Generic.List[string]]::new()
foreach ($set in 'paper', 'a', 'b') {
    $ratios = [Collections.Generic.List[double]]::new()
    foreach ($name in (Get-ProxExperiment ex*).Name) {
        $data = if ($set -eq 'paper') { @{} } else { @{ Image = "$OutputPath/$set-$name.png"; Seed = ++$seed } }
        $result = Invoke-ProxExperiment $name @data -Curve *, Auto -Threads 1 -OutputPath (Join-Path $OutputPath $set)

        # A curve that did not get there is credited with the time that it had used.
        $auto, $curves = $result.Curves | Sort-Object { $_.Name -ne 'Auto' }, { $_.Crossings[-1].Seconds }
        $ours, $theirs = $auto.Crossings[-1], $curves[0].Crossings[-1]
        if (-not $ours.Reached) {
            throw "Auto did not reach -60 dB on $set $name."
        }
        $ratios.Add($theirs.Seconds / $ours.Seconds)
        '| {0} {1} | {2} | {3} | {4}{5} | {6:F1} | {7} | {8:F1} | {9:F1} |' -f $set, $name, ($result.Shape -join '×'),
            $curves[0].Name, ($theirs.Reached ? '' : '> '), $theirs.Iterations, (1e3 * $theirs.Seconds),
            $ours.Iterations, (1e3 * $ours.Seconds), $ratios[-1]
    }
    $means.Add(('{0} {1:F1}' -f $set, (Get-GeometricMean $ratios)))
}
"`nGeometric means: $($means -join ', ')."
