# What every task in build/tasks can use.

$Root = Split-Path $PSScriptRoot
$Solution = Join-Path $Root ProxRepro.sln
$Artifacts = Join-Path $Root artifacts
$ModuleFolder = Join-Path $Artifacts module ProxRepro

function Get-TaskFile {
    Get-ChildItem -LiteralPath (Join-Path $Root build tasks) -Filter *.ps1
}

# Runs build/tasks/NAME.ps1 with the remaining arguments.
function Invoke-Task([string] $TaskName) {
    $file = Get-TaskFile | Where-Object BaseName -EQ $TaskName
    if (-not $file) {
        throw "There is no task '$TaskName'. Choose from $((Get-TaskFile).BaseName -join ', ')."
    }
    & $file.FullName @args
}

# Runs the dotnet command, and stops the build if it fails.
function Invoke-Dotnet([string[]] $Arguments) {
    dotnet @Arguments
    if ($LASTEXITCODE) {
        throw "'dotnet $Arguments' exited with code $LASTEXITCODE."
    }
}

# The full path of a folder that need not exist, without tab completion's escapes unless they are in its real name.
function Resolve-Folder([string] $Path) {
    $typed = (Test-Path -LiteralPath $Path) ? $Path : [WildcardPattern]::Unescape($Path)
    $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($typed)
}

# Windows cannot delete a DLL that some PowerShell has loaded, but can move it. A later call deletes it from there.
function Remove-Folder([string] $Path) {
    $ProgressPreference = 'SilentlyContinue'
    $aside = "$Path.in-use"
    Remove-Item -LiteralPath $Path, $aside -Recurse -Force -ErrorAction Ignore
    if (Test-Path -LiteralPath $Path) {
        foreach ($file in Get-ChildItem -LiteralPath $Path -Recurse -File -Force -Filter *.dll) {
            $file.MoveTo((Join-Path ([IO.Directory]::CreateDirectory($aside).FullName) (New-Guid)))
        }
        Remove-Item -LiteralPath $Path -Recurse -Force
    }
}

# Replaces a folder, but only by a complete copy.
function Copy-Folder([string] $Source, [string] $Target) {
    $null = [IO.Directory]::CreateDirectory((Split-Path $Target))
    Remove-Folder "$Target.new"
    Copy-Item -LiteralPath $Source -Destination "$Target.new" -Recurse -ProgressAction SilentlyContinue
    Remove-Folder $Target
    [IO.Directory]::Move("$Target.new", $Target)
}

# Imports the staged module, building it first unless told not to.
function Import-BuiltModule([switch] $NoBuild) {
    if (-not $NoBuild) {
        Invoke-Task Build
    }
    Import-Module (Join-Path $ModuleFolder ProxRepro.psd1) -Global
}

# The paper's experiments by name or wildcard. From outside PowerShell, "ex1,ex2" arrives as one string.
function Find-Experiment([string[]] $Name) {
    $found = Get-ProxExperiment ($Name -split ',')
    if (-not $found) {
        throw "No experiment matches '$Name'. Choose from $((Get-ProxExperiment).Name -join ', ')."
    }
    $found
}
