<#
.SYNOPSIS
Runs the tests (-Filter picks some), and ends with the line "N passed, N failed".
#>
[CmdletBinding()]
param([string] $Filter)

$results = Join-Path $Artifacts test-results
Remove-Folder $results
Invoke-Task Build
$selection = @(if ($Filter) { '--filter', $Filter })
dotnet test $Solution --nologo --logger trx --results-directory $results @selection
$exitCode = $LASTEXITCODE

$passed = $failed = $skipped = 0
foreach ($file in Get-ChildItem -LiteralPath $results -Filter *.trx -ErrorAction Ignore) {
    $counters = ([xml] (Get-Content -LiteralPath $file.FullName -Raw)).TestRun.ResultSummary.Counters
    $passed += $counters.passed
    $failed += $counters.executed - $counters.passed
    $skipped += $counters.total - $counters.executed
}
Write-Host "$passed passed, $failed failed$(if ($skipped) { ", $skipped skipped" })"
if ($exitCode -or -not $passed) {
    throw "'dotnet test' exited with code $exitCode after $passed passed, $failed failed"
}
