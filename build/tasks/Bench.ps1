<#
.SYNOPSIS
Measures speed and quality beside NumPy and scikit-image, into out/bench. The only task that needs Python.
#>
[CmdletBinding()]
param(
    [string[]] $Suite = '*',
    [string] $Python = ((Test-Path /usr/bin/python3) ? '/usr/bin/python3' : 'python'),
    [string] $OutputPath = (Join-Path $Root out bench),
    [switch] $NoBuild
)

function Get-GeometricMean([double[]] $Values) {
    [Math]::Exp(($Values | ForEach-Object { [Math]::Log($_) } | Measure-Object -Average).Average)
}

function Invoke-PeerComparison([string] $Script, [string] $Folder) {
    if (-not (Get-Command $Python -ErrorAction Ignore) -or 'ok' -ne (& $Python -c 'import skimage; print("ok")')) {
        throw "'$Python' lacks NumPy, SciPy or scikit-image. Install python3-skimage, or name another with -Python."
    }
    & (Join-Path $Root tests bench $Script) -OutputPath (Join-Path $OutputPath $Folder) -Python $Python
}

function Invoke-Benchmark([string[]] $Arguments) {
    Invoke-Dotnet (@('run', '--project', (Join-Path $Root tests ProxRepro.Benchmarks), '--') + $Arguments)
}

$suites = [ordered] @{
    NumPy       = { Invoke-PeerComparison Compare-NumPy.ps1 numpy }
    Profile     = { Invoke-Benchmark profile }
    Scaling     = { Invoke-Benchmark scaling }
    Auto        = { Invoke-PeerComparison Compare-Auto.ps1 auto }
    Restoration = { Invoke-PeerComparison restoration/Compare-Restoration.ps1 restoration }
    Kernels     = { Invoke-Benchmark kernels, (Join-Path $OutputPath kernels) }
}
$chosen = foreach ($pattern in $Suite -split ',') {
    if (-not (@($suites.Keys) -like $pattern)) {
        throw "There is no suite '$pattern'. Choose from $($suites.Keys -join ', ')."
    }
    @($suites.Keys) -like $pattern
}

Import-BuiltModule -NoBuild:$NoBuild
$OutputPath = (New-Item -ItemType Directory -Force $OutputPath).FullName
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
foreach ($name in $chosen) {
    Write-Host "`n$name`n"
    & $suites[$name] | Tee-Object -LiteralPath (Join-Path $OutputPath "$name.md") | Out-Host
}
Write-Host "`nTables: $OutputPath"
