# Loads every assembly of the module into a context of its own. A context prefers what it already holds, and PowerShell
# does not look into it, so this module and any other each keep their own version of a library.
using namespace System.Runtime.Loader

$files = [IO.Directory]::GetFiles($PSScriptRoot, '*.dll')
$build = -join ($files.Where({ [IO.Path]::GetFileName($_) -like 'ProxRepro.*' }).ForEach({
            [Convert]::ToHexString([Security.Cryptography.SHA256]::HashData([IO.File]::ReadAllBytes($_)))
        }) | Sort-Object)

# A process has one context, so that objects can pass between its runspaces and a type's name has one meaning.
$prefix = [string]::Intern('ProxRepro in ')
[Threading.Monitor]::Enter($prefix)
try {
    $context = [AssemblyLoadContext]::All | Where-Object Name -CLike "$prefix*"
    if (-not $context) {
        $context = [AssemblyLoadContext]::new($prefix + $PSScriptRoot)
        [AppContext]::SetData($context.Name, $build)
        foreach ($file in $files) {
            # A native library, such as FFTW, may lie beside the assemblies.
            try { $null = $context.LoadFromAssemblyPath($file) }
            catch [BadImageFormatException] { Write-Debug "$file is not an assembly." }
        }
    }
}
finally {
    [Threading.Monitor]::Exit($prefix)
}

# Another copy of the same build can use what is loaded, as long as the experiments beside that are still there.
$loaded = $context.Name.Substring($prefix.Length)
if ([AppContext]::GetData($context.Name) -ne $build -or -not [IO.Directory]::Exists($loaded)) {
    if ($loaded -ne $PSScriptRoot) {
        throw ("This process has loaded another copy of ProxRepro, from '$loaded', and .NET cannot unload it. " +
            "Start a new PowerShell to use the one in '$PSScriptRoot'.")
    }
    Write-Warning 'ProxRepro has changed since this process loaded it. Start a new PowerShell to use the new build.'
}

# Import-Module -Assembly brings in no cmdlets if this runspace has seen the assembly before; -ModuleInfo always does.
Import-Module -ModuleInfo (Import-Module -Assembly $context.LoadFromAssemblyName('ProxRepro.Cmdlets') -PassThru)
