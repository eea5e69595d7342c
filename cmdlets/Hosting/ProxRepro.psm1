# Loads every assembly of the module into a context of its own. A context prefers what it already holds, and PowerShell
# does not look into it, so this module and any other each keep their own version of a library.
using namespace System.Runtime.Loader

# All the runspaces of a process share the context, so that objects can pass between them.
$name = [string]::Intern("ProxRepro in $PSScriptRoot")
[Threading.Monitor]::Enter($name)
try {
    $found = @([AssemblyLoadContext]::All).Where({ $_.Name -ceq $name })
    $context = if ($found) { $found[0] } else { [AssemblyLoadContext]::new($name) }
    foreach ($file in [IO.Directory]::GetFiles($PSScriptRoot, '*.dll')) {
        $null = $context.LoadFromAssemblyPath($file)
    }
}
finally {
    [Threading.Monitor]::Exit($name)
}

# Import-Module -Assembly brings in no cmdlets if this runspace has seen the assembly before; -ModuleInfo always does.
Import-Module -ModuleInfo (Import-Module -Assembly $context.LoadFromAssemblyName('ProxRepro.Cmdlets') -PassThru)
