using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Makes an array that is 1 where the given rows and columns meet, and 0 elsewhere.</summary>
/// <remarks><para>Use it to keep some lines of an image, or to confine noise to a rectangle.</para></remarks>
/// <example>
/// <para>Adds noise to the top left corner only.</para>
/// <code>
/// $x = Import-ProxImage sharp-original.png
/// $x | Add-ProxNoise -Deviation 50 -Mask (New-ProxMask -Like $x -Row (0..3) -Column (0..3))
/// </code>
/// </example>
[Cmdlet(VerbsCommon.New, "ProxMask")]
[OutputType(typeof(NdArray))]
public sealed class NewProxMaskCommand : ProxCmdlet
{
    /// <summary>An array whose shape the mask takes.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [ArrayArgument]
    public NdArray Like { get; set; } = null!;

    /// <summary>The rows, counted from 0; all by default.</summary>
    [Parameter]
    public int[]? Row { get; set; }

    /// <summary>The columns, counted from 0; all by default.</summary>
    [Parameter]
    public int[]? Column { get; set; }

    private protected override void Process()
    {
        var mask = new NdArray(Like.Shape);
        int[] rows = Checked(Row, mask.Shape.Rows, "row"), columns = Checked(Column, mask.Shape.Columns, "column");
        for (int plane = 0; plane < mask.Shape.Planes; plane++)
        {
            foreach (int row in rows)
            {
                foreach (int column in columns)
                {
                    mask[plane, row, column] = 1;
                }
            }
        }

        WriteObject(mask);
    }

    private static int[] Checked(int[]? indices, int count, string axis) =>
        indices?.Where(index => index < 0 || index >= count).ToArray() is [var outside, ..]
            ? throw new ArgumentException($"There is no {axis} {outside}. Give numbers from 0 to {count - 1}.")
            : indices ?? [.. Enumerable.Range(0, count)];
}
