<#
.SYNOPSIS
Compares an iteration of the paper's curves with another build's, or else the managed FFT with FFTW.
.DESCRIPTION
The two sides take turns in new processes, and each keeps its best median. A processor with AVX-512 is measured with
it and without.
#>
[CmdletBinding()]
param([Parameter(Mandatory)] [string] $Module, [string] $BaselineModule, [int] $Turns = 3)

function Measure-Side([string] $Manifest, [hashtable] $Environment, [hashtable] $Best) {
    $curves = $BaselineModule ? '.' : 'ex1 DR|ex2|ex4'
    Invoke-NewShell (Join-Path $PSScriptRoot Measure-Iteration.ps1) $Manifest, $curves $Environment |
        ConvertFrom-Csv -Header Curve, Milliseconds |
        ForEach-Object { $Best[$_.Curve] = [Math]::Min([double] $_.Milliseconds, $Best[$_.Curve] ?? 1e9) }
}

$names = $BaselineModule ? ('Baseline', 'This build') : ('FFTW', 'Managed')
foreach ($narrow in [Runtime.Intrinsics.Vector512]::IsHardwareAccelerated ? ($false, $true) : $true) {
    $vectors = $narrow ? @{ DOTNET_EnableAVX512 = '0' } : @{}
    $theirs, $ours = @{}, @{}
    foreach ($turn in 1..$Turns) {
        Measure-Side ($BaselineModule ? $BaselineModule : $Module) $vectors $theirs
        Measure-Side $Module ($vectors + ($BaselineModule ? @{} : @{ PROXREPRO_FFTW = 'none' })) $ours
    }

    "$($narrow ? 'Without' : 'With') AVX-512:`n"
    "| Curve | $($names[0]), ms | $($names[1]), ms | $($BaselineModule ? 'Speed' : 'Time') ratio |"
    '|---|--:|--:|--:|'
    $ratios = [Collections.Generic.List[double]]::new()
    foreach ($curve in $ours.Keys | Sort-Object) {
        $ratios.Add([Math]::Pow($theirs[$curve] / $ours[$curve], $BaselineModule ? 1 : -1))
        '| {0} | {1:F3} | {2:F3} | {3:F2} |' -f $curve, $theirs[$curve], $ours[$curve], $ratios[-1]
    }
    $range = $ratios | Measure-Object -Minimum -Maximum
    "`nGeometric mean {0:F2}, from {1:F2} to {2:F2}.`n" -f (Get-GeometricMean $ratios), $range.Minimum, $range.Maximum
}
