# Unpacks FFTW from the Linux distribution's packages into a folder, with no root and no change to the system.
# -Architecture, such as arm64, asks apt for another processor's, and for the OpenSSL that .NET needs there.
# If it cannot, its error says why.
param([Parameter(Mandatory)] [string] $Folder, [string] $Architecture)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false
$complaints = [Collections.Generic.List[string]]::new()

# Runs a program quietly, and tells whether it succeeded.
function Test-Program([string] $Program, [string[]] $Arguments) {
    & $Program @Arguments 2>&1 | Where-Object { $_ -is [Management.Automation.ErrorRecord] } |
        ForEach-Object { $complaints.Add("$_") }
    $LASTEXITCODE -eq 0
}

function Expand-DebianPackage {
    $null = New-Item lists/partial, cache -ItemType Directory
    $download = '-o', "Dir::Cache=$PWD/cache", 'download', 'libfftw3-double3', 'libfftw3-single3'
    $download += @(if ($Architecture) { 'libssl3' })
    if ($Architecture -or -not (Test-Program apt-get $download)) {
        # The system's package lists are missing or stale, so make private ones. Its hooks would act on the system.
        $complaints.Clear()
        Set-Content apt.conf @"
Dir::State::Lists "$PWD/lists";
Dir::Cache "$PWD/cache";
#clear APT::Update;
APT::Sandbox::User "$([Environment]::UserName)";
Acquire { Languages "none"; Retries "0"; http::Timeout "20"; IndexTargets::deb::DEP-11::DefaultEnabled "false"; };
"@
        $private = @('-c', 'apt.conf') + @(if ($Architecture) {
                '-o', "APT::Architecture=$Architecture", '-o', "APT::Architectures=$Architecture"
            })
        # One broken source fails the update, though the others may still have the packages.
        $null = Test-Program apt-get ($private + 'update')
        if (-not (Test-Program apt-get ($private + $download))) {
            return $false
        }
    }
    Test-Program sh '-ec', 'for package in *.deb; do dpkg -x "$package" unpacked; done'
}

function Expand-RpmPackage {
    (Test-Program dnf 'download', "--arch=$(uname -m)", 'fftw-libs-double', 'fftw-libs-single') -and
    (Test-Program sh '-ec', 'mkdir unpacked; for rpm in *.rpm; do rpm2archive - <"$rpm" | tar xzC unpacked; done')
}

$scratch = [IO.Directory]::CreateTempSubdirectory('proxrepro-fftw-')
Push-Location -LiteralPath $scratch.FullName
try {
    $unpacked = if (Get-Command apt-get -ErrorAction Ignore) { Expand-DebianPackage }
    elseif (Get-Command dnf -ErrorAction Ignore) { Expand-RpmPackage }
    else { throw 'This system has neither apt-get nor dnf.' }
    if (-not $unpacked) {
        throw "The package manager said:`n  $(($complaints | Select-Object -Unique) -join "`n  ")"
    }
    foreach ($name in 'libfftw3.so.3', 'libfftw3f.so.3' + @(if ($Architecture) { 'libssl.so.3', 'libcrypto.so.3' })) {
        $library = Get-ChildItem unpacked -Recurse -Filter "$name*" | Where-Object LinkType -EQ $null |
            Select-Object -First 1
        if (-not $library) {
            throw "The packages hold no $name."
        }
        $target = Join-Path ([IO.Directory]::CreateDirectory($Folder).FullName) $name
        $library.CopyTo("$target.$PID", $true).MoveTo($target, $true)
    }
}
finally {
    Pop-Location
    $scratch.Delete($true)
}
