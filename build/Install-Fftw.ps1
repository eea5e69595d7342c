# Makes FFTW available where that needs no administrator, and otherwise says why not and how to install it.
# FFTW is GPL, so it goes to the user's cache folder and never into the module or a package.
using namespace System.Runtime.InteropServices

if ($env:PROXREPRO_FFTW) {
    return
}

$cache = if ($env:PROXREPRO_CACHE) { [IO.Path]::GetFullPath($env:PROXREPRO_CACHE, $PWD.ProviderPath) }
else { Join-Path ([Environment]::GetFolderPath('LocalApplicationData', 'DoNotVerify')) ProxRepro }
$folders = @('', $cache) + @(if ($IsMacOS) { '/opt/homebrew/lib', '/usr/local/lib', '/opt/local/lib' })
$names = if ($IsWindows) { 'lib{0}-3.dll', '{0}.dll' } elseif ($IsMacOS) { 'lib{0}.3.dylib' } else { 'lib{0}.so.3' }

# Whether fftw3, for double precision, or fftw3f, for single, can be loaded.
function Test-Library([string] $Library) {
    $handle = [IntPtr]::Zero
    foreach ($path in $folders.ForEach({ foreach ($name in $names) { [IO.Path]::Combine($_, $name -f $Library) } })) {
        if ([NativeLibrary]::TryLoad($path, [ref] $handle)) {
            [NativeLibrary]::Free($handle)
            return $true
        }
    }
    $false
}

function Get-InstallCommand {
    if ($IsWindows) {
        if ([RuntimeInformation]::ProcessArchitecture -ne 'X64') {
            return 'vcpkg install fftw3'
        }
        'Invoke-WebRequest https://fftw.org/pub/fftw/fftw-3.3.5-dll64.zip -OutFile fftw.zip; ' +
        "Expand-Archive fftw.zip '$($cache.Replace("'", "''"))' -Force"
        return
    }
    $commands = [ordered] @{
        'apt-get' = 'sudo apt-get update && sudo apt-get install libfftw3-double3 libfftw3-single3'
        dnf       = 'sudo dnf install fftw-libs-double fftw-libs-single'
        zypper    = 'sudo zypper install libfftw3-3'
        pacman    = 'sudo pacman -S fftw'
        apk       = 'sudo apk add fftw-double-libs fftw-single-libs'
        port      = 'sudo port install fftw-3 fftw-3-single'
    }
    $manager = $commands.Keys | Where-Object { Get-Command $_ -ErrorAction Ignore } | Select-Object -First 1
    $manager ? $commands[$manager] : 'brew install fftw'
}

if ((Test-Library fftw3) -and (Test-Library fftw3f)) {
    return
}
try {
    if ($IsLinux) {
        Write-Host "Fetching FFTW into $cache."
        & (Join-Path $PSScriptRoot Save-Fftw.ps1) $cache
    }
    elseif (Get-Command brew -ErrorAction Ignore) {
        brew install fftw | Out-Host
    }
    else {
        throw ($IsWindows ? 'The package manager of Windows does not have it.' : 'Homebrew is not installed.')
    }
    if (-not ((Test-Library fftw3) -and (Test-Library fftw3f))) {
        throw 'It still cannot be loaded.'
    }
}
catch {
    $what = (Test-Library fftw3) ? 'FFTW for single precision' : 'FFTW'
    Write-Warning ("The build could not get $what, so the managed FFT stands in. $_`n" +
        "To install it:  $(Get-InstallCommand)`nIf it is then not found, set PROXREPRO_FFTW to its folder.")
}
