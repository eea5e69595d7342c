using System.Management.Automation;
using System.Reflection;
using System.Runtime.Loader;

namespace ProxRepro.Cmdlets;

/// <summary>
/// Makes the public types usable from scripts, though ProxRepro.psm1 loads them where PowerShell does not look.
/// </summary>
public sealed class TypePublisher : IModuleAssemblyInitializer
{
    private static bool published;

    void IModuleAssemblyInitializer.OnImport()
    {
        var context = AssemblyLoadContext.GetLoadContext(typeof(TypePublisher).Assembly)!;
        lock (context)
        {
            if (context != AssemblyLoadContext.Default && !published)
            {
                Publish([.. context.Assemblies.Where(IsOurs)]);
                published = true;
            }
        }
    }

    private static bool IsOurs(Assembly assembly) => assembly.GetName().Name!.Split('.')[0] == nameof(ProxRepro);

    private static void Publish(Assembly[] assemblies)
    {
        // Type accelerators have no public API; about_Classes reaches them in this way too.
        var add = typeof(PSObject).Assembly.GetType("System.Management.Automation.TypeAccelerators", true)!
            .GetMethod("Add")!.CreateDelegate<Action<string, Type>>();
        foreach (var type in assemblies.SelectMany(assembly => assembly.GetExportedTypes()))
        {
            add(type.FullName!, type);
        }

        // Code compiled by Add-Type lives in the default context, and must meet the same types as the cmdlets.
        AssemblyLoadContext.Default.Resolving += (_, name) =>
            assemblies.FirstOrDefault(assembly => assembly.GetName().Name == name.Name);
    }
}
