# Makes FFTW available where that needs no administrator, and otherwise says how to install it.
# FFTW is GPL, so it goes to the user's cache folder and never into the module or a package.

if ($env:PROXREPRO_FFTW) {
    return
}

$cache = if ($env:PROXREPRO_CACHE) { $env:PROXREPRO_CACHE }
else { Join-Path ([Environment]::GetFolderPath('LocalApplicationData', 'DoNotVerify')) ProxRepro }
$names, $advice = if ($IsWindows) { ('libfftw3-3.dll', 'fftw3.dll'), 'vcpkg install fftw3' }
elseif ($IsMacOS) { ('libfftw3.3.dylib', '/opt/homebrew/lib/libfftw3.3.dylib'), 'brew install fftw' }
else { @('libfftw3.so.3'), 'sudo apt-get install libfftw3-double3, or sudo dnf install fftw-libs-double' }

function Test-Fftw {
    $handle = [IntPtr]::Zero
    $candidates = $names + $names.ForEach({ [IO.Path]::Combine($cache, $_) })
    [bool] $candidates.Where({ [Runtime.InteropServices.NativeLibrary]::TryLoad($_, [ref] $handle) }, 'First')
}

function Save-DebianFftw {
    $scratch = [IO.Directory]::CreateTempSubdirectory('proxrepro-fftw-').FullName
    Push-Location -LiteralPath $scratch
    try {
        apt-get download libfftw3-double3 *> $null
        if ($LASTEXITCODE) {
            return
        }
        dpkg -x (Get-ChildItem -Filter *.deb).Name unpacked
        $library = Get-ChildItem unpacked -Recurse -Filter libfftw3.so.3.* | Select-Object -First 1
        $target = Join-Path ([IO.Directory]::CreateDirectory($cache).FullName) $names[0]
        [IO.File]::Copy($library.FullName, "$target.part", $true)
        [IO.File]::Move("$target.part", $target, $true)
        Write-Host "Saved FFTW as $target."
    }
    catch {
        Write-Warning "Could not save FFTW in ${cache}: $_"
    }
    finally {
        Pop-Location
        Remove-Folder $scratch
    }
}

if (-not (Test-Fftw) -and $IsLinux -and (Get-Command apt-get -ErrorAction Ignore)) {
    Save-DebianFftw
}
if (-not (Test-Fftw)) {
    Write-Warning ("FFTW was not found, so the slower managed FFT will be used. Install it ($advice), " +
        'and if it is still not found, set PROXREPRO_FFTW to the library file.')
}
