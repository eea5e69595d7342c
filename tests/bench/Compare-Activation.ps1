<#
.SYNOPSIS
Tests the paper's claim on the CT and MRI examples: the cost of S and of P to -60 dB, with tuned steps, on one thread.
#>
[CmdletBinding()]
param(
    [Parameter(Mandatory)] [string] $OutputPath,
    [string[]] $Name = ('ct', 'mri', 'mri_single'),
    [string[]] $Curve = 'FB_*',
    [int] $Size = 32,
    [int] $Trials = 15
)

$examples = Join-Path $PSScriptRoot .. .. experiments examples
$problems = @{
    ct         = { & "$examples/sparse-view-ct.ps1" -Size $Size -Views ($Size * 3 / 8) }
    mri        = { & "$examples/compressed-sensing-mri.ps1" -Size $Size }
    mri_single = { & "$examples/compressed-sensing-mri.ps1" -Size $Size -SingleCoil }
}

'| Problem | Algorithm | S, iterations | P, iterations | Verdict | S/P in time | Verdict |'
'|---|---|--:|--:|---|--:|---|'
foreach ($each in $Name) {
    $result = (& $problems[$each]).Problem |
        Compare-ProxActivation -Name $each -OutputPath $OutputPath -Curve $Curve -Threads 1 -Trials $Trials
    foreach ($claim in $result.Claims) {
        $s, $p = $claim.Gradient, $claim.Proximal |
            ForEach-Object { ($result.Curves | Where-Object Name -EQ $_).Crossings[-1] }
        '| {0} | {1} | {2}{3} | {4}{5} | {6} | {7:G2} | {8} |' -f $each, ($claim.Gradient -replace '_.*'),
            ($s.Reached ? '' : 'over '), $s.Iterations, ($p.Reached ? '' : 'over '), $p.Iterations, $claim.Iterations,
            ($s.Seconds / $p.Seconds), $claim.Time
    }
}
