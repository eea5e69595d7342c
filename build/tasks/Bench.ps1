<#
.SYNOPSIS
Measures speed and quality beside NumPy, scikit-image and a -Baseline commit, into out/bench. Needs Python.
#>
[CmdletBinding()]
param(
    [string[]] $Suite = '*',
    [string] $Python = ((Test-Path /usr/bin/python3) ? '/usr/bin/python3' : 'python'),
    [string] $OutputPath = (Join-Path $Root out bench),
    [switch] $NoBuild,
    [string] $Baseline = 'f59567a',
    # The folder with Set12 and Levin's data, for the Published suite.
    [string] $DataPath,
    # Limits Published and ZStacks to their first few cases, for a quick trial.
    [ValidateRange(1, [int]::MaxValue)] [int] $Cases
)

function Get-GeometricMean([double[]] $Values) {
    [Math]::Exp(($Values | ForEach-Object { [Math]::Log($_) } | Measure-Object -Average).Average)
}

function Invoke-PeerComparison([string] $Script, [string] $Folder, [hashtable] $Options = @{}) {
    if (-not (Get-Command $Python -ErrorAction Ignore) -or 'ok' -ne (& $Python -c 'import skimage; print("ok")')) {
        throw "'$Python' lacks NumPy, SciPy or scikit-image. Install python3-skimage, or name another with -Python."
    }
    & (Join-Path $Root tests bench $Script) -OutputPath (Join-Path $OutputPath $Folder) -Python $Python @Options
}

function Assert-PublishedData([string] $Folder) {
    $missing = @(
        if (-not (Get-ChildItem -LiteralPath (Join-Path $Folder set12) -Filter *.png -ErrorAction Ignore)) {
            'set12/*.png'
        }
        'levin-kernels.npz', 'levin-captures.npz' | Where-Object { -not (Test-Path -LiteralPath "$Folder/$_") }
    )
    if ($missing) {
        throw "'$Folder' lacks $($missing -join ', '). See Benchmarks in docs/building.md for what it must hold."
    }
}

# Runs a script in a process of its own, which may load another build or have other settings.
function Invoke-NewShell([string] $Script, [string[]] $Arguments, [hashtable] $Environment = @{}) {
    $before = @{}
    foreach ($name in $Environment.Keys) {
        $before[$name] = [Environment]::GetEnvironmentVariable($name)
        Set-Item "Env:$name" $Environment[$name]
    }
    try {
        Invoke-Dotnet (@((Join-Path $PSHOME pwsh.dll), '-NoProfile', '-File', $Script) + $Arguments)
    }
    finally {
        $before.Keys | ForEach-Object { Set-Item "Env:$_" $before[$_] }
    }
}

function Build-Baseline {
    $commit = git -C $Root rev-parse --verify --quiet --short "$Baseline^{commit}"
    if (-not $commit) {
        throw "This clone has no commit '$Baseline'. Fetch the whole history, or name another with -Baseline."
    }
    $folder = Join-Path ([IO.Path]::GetTempPath()) "proxrepro-baseline-$commit-$(New-Guid)"
    git clone --quiet --no-checkout $Root $folder
    git -C $folder checkout --quiet $commit
    Invoke-NewShell (Join-Path $folder build.ps1) Build | Out-Host
    $kept = Join-Path $Artifacts baseline ProxRepro
    Copy-Folder (Join-Path $folder artifacts module ProxRepro) $kept
    Remove-Folder $folder
    Join-Path $kept ProxRepro.psd1
}

function Invoke-Benchmark([string[]] $Arguments) {
    Invoke-Dotnet (@('run', '--project', (Join-Path $Root tests ProxRepro.Benchmarks), '--') + $Arguments)
}

$manifest, $scripts = (Join-Path $ModuleFolder ProxRepro.psd1), (Join-Path $Root tests bench)
$suites = [ordered] @{
    # First, because it reports the peak memory of this process.
    Volumes     = { Invoke-PeerComparison volumes/Compare-Volumes.ps1 volumes }
    NumPy       = { Invoke-PeerComparison Compare-NumPy.ps1 numpy }
    Baseline    = { & "$scripts/Compare-Iteration.ps1" $manifest -BaselineModule (Build-Baseline) }
    Managed     = { & "$scripts/Compare-Iteration.ps1" $manifest; Invoke-Benchmark transforms }
    Precision   = { Invoke-Benchmark precision }
    FirstSolve  = {
        '| Size | Iterations | First, wall | First, own | Second, wall | Second, own | Wall difference |'
        '|---|--:|--:|--:|--:|--:|--:|'
        1..5 | ForEach-Object { Invoke-NewShell "$scripts/Measure-FirstSolve.ps1" $manifest }
        1..3 | ForEach-Object { Invoke-NewShell "$scripts/Measure-FirstSolve.ps1" $manifest, '-Denoise' }
    }
    Profile     = { Invoke-Benchmark profile }
    Scaling     = { Invoke-Benchmark scaling }
    Auto        = { Invoke-PeerComparison Compare-Auto.ps1 auto }
    Restoration = { Invoke-PeerComparison restoration/Compare-Restoration.ps1 restoration }
    Published   = {
        Invoke-PeerComparison published/Measure-Published.ps1 published @{ DataPath = $DataPath; Cases = $Cases }
    }
    ZStacks     = { Invoke-PeerComparison volumes/Compare-VolumeQuality.ps1 z-stacks @{ Cases = $Cases } }
    Radon       = { Invoke-PeerComparison Compare-Radon.ps1 radon }
    Kernels     = { Invoke-Benchmark kernels, (Join-Path $OutputPath kernels) }
}
$chosen = foreach ($pattern in $Suite -split ',') {
    if (-not (@($suites.Keys) -like $pattern)) {
        throw "There is no suite '$pattern'. Choose from $($suites.Keys -join ', ')."
    }
    @($suites.Keys) -like $pattern
}

if ('Published' -in $chosen) {
    $need = 'needs Set12 and Levin''s data, which are not part of this project. Give their folder with -DataPath; ' +
    'see Benchmarks in docs/building.md.'
    if ($DataPath) {
        $DataPath = Resolve-Folder $DataPath
        Assert-PublishedData $DataPath
    }
    elseif ('Published' -in ($Suite -split ',') -or @($chosen).Count -eq 1) {
        throw "The suite Published $need"
    }
    else {
        Write-Host "Skipping the suite Published: it $need"
        $chosen = $chosen -ne 'Published'
    }
}

Import-BuiltModule -NoBuild:$NoBuild
$OutputPath = (New-Item -ItemType Directory -Force $OutputPath).FullName
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
foreach ($name in $chosen) {
    Write-Host "`n$name`n"
    & $suites[$name] | Tee-Object -LiteralPath (Join-Path $OutputPath "$name.md") | Out-Host
}
Write-Host "`nTables: $OutputPath"
