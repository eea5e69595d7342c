<#
.SYNOPSIS
Deletes artifacts/. Results in out/ are kept.
#>
[CmdletBinding()]
param()

Remove-Folder $Artifacts
