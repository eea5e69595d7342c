<#
.SYNOPSIS
Judges the paper's claims over several seeds, with its steps and with tuned ones. Run it again to resume.
#>
[CmdletBinding()]
param(
    [string[]] $Experiment = 'ex*',
    [ValidateRange(1, 1000)] [int] $Seeds = 5,
    [ValidateRange(1, 10000)] [int] $Trials = 40,
    [ValidateRange(1, 1000)] [int] $Jobs = [Environment]::ProcessorCount,
    [string] $OutputPath = (Join-Path $Root out study),
    [switch] $NoBuild
)

Import-BuiltModule -NoBuild:$NoBuild
$OutputPath = Resolve-Folder $OutputPath

# Tuning ex4 at its own size would take longer than all the rest, so it is tuned on every second row and column.
$halfSize = Join-Path $OutputPath astronaut-256.npy
$full = Import-ProxImage -LiteralPath (Join-Path $Root experiments images astronaut-512.png)
$full | Invoke-ProxOperator (New-ProxOperator -Subsample 2 -Like $full) | Export-ProxImage $halfSize

$runs = foreach ($seed in 1..$Seeds) {
    foreach ($name in (Find-Experiment $Experiment).Name) {
        $common = @{ Name = $name; Seed = $seed; Threads = 1; Runs = 3 }
        $size = if ($name -eq 'ex4') { @{ Image = $halfSize } } else { @{} }
        $common + $size + @{ OutputPath = Join-Path $OutputPath "tuned-$Trials" "seed-$seed"; Trials = $Trials }
        $common + @{ OutputPath = Join-Path $OutputPath stated "seed-$seed" }
    }
}

function Get-ResultFolder([hashtable] $Run) {
    Join-Path $Run.OutputPath figures $Run.Name
}

# A run writes run.json last, so a folder that has one is complete.
$pending = @($runs | Where-Object { -not (Test-Path -LiteralPath (Join-Path (Get-ResultFolder $_) run.json)) })
Write-Host "$($pending.Count) of $($runs.Count) runs to do, $Jobs at a time."
$pending | ForEach-Object -ThrottleLimit $Jobs -Parallel {
    Import-Module (Join-Path $using:ModuleFolder ProxRepro.psd1)
    $result = Invoke-ProxExperiment @_ -ProgressAction SilentlyContinue -ErrorAction Stop
    Write-Host ('{0,6:F1} s  {1}' -f $result.Seconds, $result.Folder)
}

$runs | ForEach-Object { Get-ResultFolder $_ } | Export-ProxStudy -OutputPath $OutputPath | Out-Host
Write-Host "Report: $(Join-Path $OutputPath study.html)"
