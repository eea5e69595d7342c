using System.Management.Automation;
using System.Runtime.CompilerServices;
using ProxRepro.Imaging;

namespace ProxRepro.Cmdlets;

/// <summary>Remembers the pages that an array was imported from, for as long as the array lives.</summary>
internal static class ImportedArrays
{
    private static readonly ConditionalWeakTable<NdArray, StoredImage[]> Sources = [];

    /// <summary>The array as a script gets it, with what the file says of it.</summary>
    public static PSObject Present(PageStack stack)
    {
        Sources.AddOrUpdate(stack.Pixels, stack.Pages);
        var first = stack.Pages[0];
        int? Place(char axis) =>
            stack.Pages.Select(page => first.Metadata.Coordinate(page.Details.Index ?? 0, axis) + 1).Distinct().ToList()
                is [var only] ? only : null;
        var array = PSObject.AsPSObject(stack.Pixels);
        array.Properties.Add(new PSNoteProperty("Metadata", first.Metadata));
        array.Properties.Add(new PSNoteProperty("TimePoint", Place('T')));
        array.Properties.Add(new PSNoteProperty("Channel", Place('C')));
        return array;
    }

    public static StoredImage[]? SourceOf(NdArray array) => Sources.TryGetValue(array, out var pages) ? pages : null;
}
