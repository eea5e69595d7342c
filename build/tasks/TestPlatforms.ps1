<#
.SYNOPSIS
Runs the tests on Windows under Wine, a part of them on ARM64 under QEMU, and a trimmed program. Needs Debian on x64.
#>
[CmdletBinding()]
param(
    [string[]] $Platform = '*',
    [string] $Filter,
    [ValidateRange(1, 1000)] [int] $Minutes = 30,
    [switch] $NoBuild
)

# QEMU is many times slower, so by default it runs what depends on the processor: kernels, transforms and goldens.
$quickTests = '(CompiledProgram|LineFilter|Fourier|Fftw|FftwSingle|LinearAlgebra|ImageFormat)Tests|' +
'EveryPlottedRow.*(fig1|ex1|ex2)'
$folder = Join-Path $Artifacts platforms
$crossLibraries = '/usr/aarch64-linux-gnu'

function Assert-Installed([string[]] $Need, [string] $Packages) {
    foreach ($name in $Need) {
        if (-not (Get-Command $name -ErrorAction Ignore) -and -not (Test-Path $name)) {
            throw "$name is missing. Install it with: sudo apt-get install $Packages"
        }
    }
}

# Publishes a program of tests/platforms with its own runtime, and returns its folder.
function Publish-Program([string] $Name, [string] $Runtime) {
    $target = Join-Path $folder "$Name-$Runtime"
    if (-not $NoBuild) {
        Remove-Folder $target
        $project = Join-Path $Root tests platforms $Name
        Invoke-Dotnet publish, $project, "-p:PublishFor=$Runtime", --output, $target, --nologo, --verbosity, quiet |
            Out-Host
    }
    $target
}

# Each prepares its run, and returns it as arguments for env: variables, then the program.
$platforms = [ordered] @{
    Windows = {
        Assert-Installed wine 'wine wine64'
        $null = env @wine 'WINEDLLOVERRIDES=mscoree,mshtml=' wine winecfg -v win10 2>&1
        $wine
        'PROXREPRO_FFTW=', 'CI=', 'PSModulePath=', "PROXREPRO_TEST_SHELL=Z:$(Publish-Program Shell win-x64)/pwsh.exe"
        'wine', "$(Publish-Program Runner win-x64)/ProxRepro.Runner.exe", ($Filter ? $Filter : '.')
    }
    Arm64   = {
        Assert-Installed qemu-aarch64-static, "$crossLibraries/lib/libstdc++.so.6" `
            'qemu-user-static libc6-arm64-cross libstdc++6-arm64-cross'
        $fftw = Join-Path $folder fftw-arm64
        if (-not (Test-Path -LiteralPath "$fftw/libcrypto.so.3")) {
            & (Join-Path $Root build Save-Fftw.ps1) $fftw -Architecture arm64
        }
        "QEMU_LD_PREFIX=$crossLibraries", "PROXREPRO_FFTW=$fftw", 'DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1'
        "QEMU_SET_ENV=LD_LIBRARY_PATH=$fftw"
        'qemu-aarch64-static', "$(Publish-Program Runner linux-arm64)/ProxRepro.Runner"
        # A program under QEMU cannot start another, as the tests of the shipped module would.
        "^(?!.*\.Shipping\.).*($($Filter ? $Filter : $quickTests))"
    }
    Trimmed = { "$(Publish-Program Trimmed linux-x64)/ProxRepro.Trimmed" }
}
$chosen = foreach ($pattern in $Platform -split ',') {
    if (-not (@($platforms.Keys) -like $pattern)) {
        throw "There is no platform '$pattern'. Choose from $($platforms.Keys -join ', ')."
    }
    @($platforms.Keys) -like $pattern
}

if (-not $NoBuild) {
    Invoke-Task Build
}
$scratch = [IO.Directory]::CreateTempSubdirectory('proxrepro-platforms-').FullName
$wine = "WINEPREFIX=$scratch/wine", 'WINEDEBUG=-all'
try {
    # With write-xor-execute the runtime crashes under Wine as it frees a dynamic method, and is slow under QEMU.
    $common = "PROXREPRO_CACHE=$scratch", 'DOTNET_EnableWriteXorExecute=0', 'DOTNET_TieredPGO=0',
    'POWERSHELL_TELEMETRY_OPTOUT=1'
    $runs = foreach ($name in $chosen) { @{ Name = $name; Arguments = $common + (& $platforms[$name]) } }
    $outcomes = $runs | ForEach-Object -ThrottleLimit 2 -Parallel {
        $name, $arguments = $_.Name, $_.Arguments
        # A crash under an emulator can hang instead of ending.
        $null | timeout "$($using:Minutes)m" env @arguments 2>&1 | ForEach-Object { "$_" } |
            Where-Object { $_ -notmatch '^wine: Read access denied|wine32|multiarch|--add-architecture' } |
            ForEach-Object -OutVariable lines { Write-Host "${name}: $_"; $_ } | Out-Null
        $summary = $LASTEXITCODE -eq 124 ? "stopped after $using:Minutes minutes" : "$($lines | Select-Object -Last 1)"
        @{ Name = $name; Passed = $LASTEXITCODE -eq 0; Summary = $summary }
    }
}
finally {
    if (Test-Path -LiteralPath $scratch/wine) {
        env @wine wineserver --kill
        env @wine wineserver --wait
    }
    [IO.Directory]::Delete($scratch, $true)
}

Write-Host ''
$outcomes | ForEach-Object { Write-Host "$($_.Name): $($_.Summary)" }
if (@($outcomes | Where-Object Passed).Count -ne @($chosen).Count) {
    throw 'Not every platform passed.'
}
