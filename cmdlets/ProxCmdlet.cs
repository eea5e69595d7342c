using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>What every cmdlet shares: Ctrl+C, paths relative to the PowerShell location, and error records.</summary>
public abstract class ProxCmdlet : PSCmdlet
{
    /// <summary>Handles one pipeline input.</summary>
    private protected abstract void Process();

    /// <inheritdoc/>
    protected sealed override void ProcessRecord() => Attempt(Process, null, ThrowTerminatingError);

    /// <summary>
    /// Handles one item of a batch, and tells whether that worked; if not, the error is non-terminating.
    /// </summary>
    private protected bool ProcessItem(object target, Action action) => Attempt(action, target, WriteError);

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
        or NotSupportedException or InsufficientMemoryException;

    private static ErrorRecord ToErrorRecord(Exception error, object? target)
    {
        var category = error switch
        {
            FileNotFoundException or DirectoryNotFoundException => ErrorCategory.ObjectNotFound,
            UnauthorizedAccessException => ErrorCategory.PermissionDenied,
            InvalidDataException => ErrorCategory.InvalidData,
            IOException => ErrorCategory.InvalidOperation,
            InsufficientMemoryException => ErrorCategory.ResourceUnavailable,
            _ => ErrorCategory.InvalidArgument,
        };

        // Scripts read the exception's own message, and catch it by its type.
        if (ParameterNames.Translate(error.Message) is var message && message != error.Message)
        {
            error = (Exception)Activator.CreateInstance(error.GetType(), message, error)!;
        }

        return new ErrorRecord(error, category.ToString(), category, target);
    }

    /// <summary>Does work, and tells whether it succeeded. An error of the user's goes to the report.</summary>
    private protected bool Attempt(Action action, object? target, Action<ErrorRecord> report)
    {
        try
        {
            action();
            MissingFftwWarning.WriteIfDue(this);
            return true;
        }
        catch (OperationCanceledException) when (PipelineStopToken.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception error) when (IsUserError(error))
        {
            report(ToErrorRecord(error, target));
            return false;
        }
    }
}
