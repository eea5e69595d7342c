using System.Management.Automation;

namespace ProxRepro.Cmdlets;

/// <summary>Turns the paths that users type into file-system paths. No cmdlet does that in any other way.</summary>
internal static class UserPaths
{
    /// <summary>The full path of exactly this name, which need not exist.</summary>
    public static string Literal(this PathIntrinsics paths, string path)
    {
        try
        {
            string full = paths.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _);
            return provider.Name == "FileSystem" ? full : throw new ArgumentException(
                $"'{path}' belongs to the {provider.Name} provider, which holds no files. Give a file-system path.");
        }
        catch (SessionStateException error)
        {
            throw new DirectoryNotFoundException(
                $"'{path}' cannot be reached. {error.Message} Check the path, or put ./ before a name with a colon.",
                error);
        }
    }

    /// <summary>The same without tab completion's escapes, as in a`[1`].png, unless they are in a real name.</summary>
    public static string Typed(this PathIntrinsics paths, string path)
    {
        string literal = paths.Literal(path);
        return Path.Exists(literal) ? literal : paths.Literal(WildcardPattern.Unescape(path));
    }

    /// <summary>The files that a pattern matches, at least one; a name that is no pattern need not exist.</summary>
    public static string[] Matching(this PathIntrinsics paths, string pattern)
    {
        string named = paths.Typed(pattern);
        if (!WildcardPattern.ContainsWildcardCharacters(pattern) || File.Exists(named))
        {
            return [named];
        }

        string[] files;
        try
        {
            files = [.. paths.GetResolvedProviderPathFromPSPath(pattern, out _).Where(File.Exists)];
        }
        catch (Exception error) when (error is ItemNotFoundException or WildcardPatternException)
        {
            files = [];
        }

        return files.Length > 0 ? files : throw new FileNotFoundException($"No file matches '{pattern}'.", pattern);
    }
}
