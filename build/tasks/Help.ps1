<#
.SYNOPSIS
Lists the tasks.
#>
[CmdletBinding()]
param()

foreach ($file in Get-TaskFile) {
    $script = [Management.Automation.Language.Parser]::ParseFile($file.FullName, [ref] $null, [ref] $null)
    $options = $script.ParamBlock.Parameters.ForEach({ "[-$($_.Name.VariablePath)]" })
    Write-Host "$($file.BaseName) $options`n    $($script.GetHelpContent().Synopsis.Trim())"
}
