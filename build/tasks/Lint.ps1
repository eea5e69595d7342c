<#
.SYNOPSIS
Checks the formatting, the analyzers and the PowerShell scripts; -Fix reformats the C#.
#>
[CmdletBinding()]
param([switch] $Fix)

# The analyzers run in every build, with warnings as errors.
Invoke-Dotnet build, $Solution, --nologo, --verbosity, quiet
Invoke-Dotnet (@('format', $Solution, '--no-restore') + @(if (-not $Fix) { '--verify-no-changes' }))

$sources = Get-ChildItem -LiteralPath $Root -Force | Where-Object Name -NotIn artifacts, out, .git |
    Get-ChildItem -Recurse -File -Force | Where-Object Extension -In .cs, .ps1
$faults = foreach ($file in $sources) {
    Select-String -LiteralPath $file.FullName -Pattern '^.{121}' |
        ForEach-Object { "$($_.Path):$($_.LineNumber): the line is over 120 characters long" }
    if ($file.Extension -eq '.ps1') {
        $syntaxErrors = $null
        $null = [Management.Automation.Language.Parser]::ParseFile($file.FullName, [ref] $null, [ref] $syntaxErrors)
        $syntaxErrors | ForEach-Object { "$($file.FullName):$($_.Extent.StartLineNumber): $($_.Message)" }
    }
}
if ($faults) {
    throw "`n$($faults -join "`n")"
}
