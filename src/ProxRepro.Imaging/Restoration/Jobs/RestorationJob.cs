namespace ProxRepro.Imaging;

/// <summary>
/// One output file of a <see cref="RestorationBatch"/>. If it fails, the other jobs can still be run.
/// </summary>
public sealed class RestorationJob
{
    private readonly Lazy<string> claim;
    private readonly Func<string, CancellationToken, List<RestoredPage>> restore;

    internal RestorationJob(
        string[] inputs,
        string output,
        OutputGuard guard,
        Func<string, CancellationToken, List<RestoredPage>> restore) =>
        (Inputs, Output, claim, this.restore) = (inputs, output, new(() => guard.Claim(output)), restore);

    /// <summary>The file to read, or the views to fuse.</summary>
    public IReadOnlyList<string> Inputs { get; }

    /// <summary>The full path of the file to write.</summary>
    public string Output { get; }

    /// <summary>Restores and writes the file, whole or not at all, and tells how each page or volume went.</summary>
    /// <exception cref="ArgumentException">The options do not suit an image.</exception>
    /// <exception cref="InvalidDataException">
    /// An input is damaged or does not fit the others, or the options do not suit a z-stack.
    /// </exception>
    /// <exception cref="IOException">A file cannot be read, or the output may not be written.</exception>
    /// <exception cref="InsufficientMemoryException">The memory ran out.</exception>
    /// <exception cref="OperationCanceledException">The token was signalled.</exception>
    public IReadOnlyList<RestoredPage> Run(CancellationToken cancellation = default)
    {
        ClaimOutput();
        try
        {
            return restore(Output, cancellation);
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"Cannot restore '{Inputs[0]}'. {error.Message}", error);
        }
        catch (ArithmeticException error)
        {
            throw new InvalidDataException($"Cannot restore '{Inputs[0]}'. {error.Message}", error);
        }
        catch (OutOfMemoryException error)
        {
            const string Remedy = "Crop or bin it, or for a z-stack lower `MemoryLimit`";
            throw new InsufficientMemoryException($"Cannot restore '{Inputs[0]}': memory ran out. {Remedy}.", error);
        }
    }

    /// <summary>Refuses an output that is an input or another job's, or that exists and may not be replaced.</summary>
    internal void ClaimOutput() => _ = claim.Value;
}
