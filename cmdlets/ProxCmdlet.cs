using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>What every cmdlet shares: Ctrl+C, paths relative to the PowerShell location, and error records.</summary>
public abstract class ProxCmdlet : PSCmdlet
{
    /// <summary>Handles one pipeline input.</summary>
    private protected abstract void Process();

    /// <inheritdoc/>
    protected sealed override void ProcessRecord() => Attempt(Process, null, ThrowTerminatingError);

    /// <summary>Handles one item of a batch; its failure is a non-terminating error.</summary>
    private protected void ProcessItem(object target, Action action) => Attempt(action, target, WriteError);

    /// <summary>The full file-system path, with no wildcard expansion; the file need not exist.</summary>
    private protected string FullPath(string path) => SessionState.Path.Typed(path);

    /// <summary>Warns before it writes, or the next cmdlet in the pipeline would get the warning.</summary>
    private protected new void WriteObject(object? output) => WriteObject(output, enumerateCollection: false);

    private protected new void WriteObject(object? output, bool enumerateCollection)
    {
        MissingFftwWarning.WriteIfDue(this);
        base.WriteObject(output, enumerateCollection);
    }

    private static bool IsUserError(Exception error) => error
        is ArgumentException or IOException or InvalidDataException or UnauthorizedAccessException
        or NotSupportedException;

    private static ErrorRecord ToErrorRecord(Exception error, object? target)
    {
        var category = error switch
        {
            FileNotFoundException or DirectoryNotFoundException => ErrorCategory.ObjectNotFound,
            UnauthorizedAccessException => ErrorCategory.PermissionDenied,
            InvalidDataException => ErrorCategory.InvalidData,
            IOException => ErrorCategory.InvalidOperation,
            _ => ErrorCategory.InvalidArgument,
        };
        return new ErrorRecord(error, category.ToString(), category, target);
    }

    private void Attempt(Action action, object? target, Action<ErrorRecord> report)
    {
        try
        {
            action();
            MissingFftwWarning.WriteIfDue(this);
        }
        catch (OperationCanceledException) when (PipelineStopToken.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception error) when (IsUserError(error))
        {
            report(ToErrorRecord(error, target));
        }
    }
}
