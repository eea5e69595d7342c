# The build fills in the version and the files of Formats/.
@{
    RootModule           = 'ProxRepro.Cmdlets.dll'
    ModuleVersion        = '{Version}'
    GUID                 = '7d0c5a4e-31b9-4f6e-9a52-c8e1f04b6d23'
    Author               = 'The ProxRepro contributors'
    Description          = 'Proximal splitting for convex image recovery: solvers, experiments and image restoration.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @({Formats})
    CmdletsToExport      = '*-Prox*'
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
}
