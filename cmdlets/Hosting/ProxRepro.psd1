# build/HelpWriter fills in the version, the views and the cmdlets.
@{
    RootModule           = 'ProxRepro.psm1'
    ModuleVersion        = '{Version}'
    GUID                 = '7d0c5a4e-31b9-4f6e-9a52-c8e1f04b6d23'
    Author               = 'The ProxRepro authors'
    Copyright            = 'Copyright (c) 2026 The ProxRepro authors. MIT licence.'
    Description          = 'Proximal splitting for convex image recovery: solvers, experiments and image restoration.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @({Formats})
    CmdletsToExport      = @({Cmdlets})
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{ Tags = @('optimization', 'proximal', 'deconvolution', 'imaging', 'FFTW', 'PSEdition_Core') }
    }
}
