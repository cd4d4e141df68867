namespace BranchAndCut.Crude.Files;

/// <summary>Tells whether two paths name one file, whatever their text.</summary>
internal static class FileIdentity
{
    /// <summary>Links that lead to each other end after this many steps.</summary>
    private const int MaxLinks = 40;

    public static bool AreSame(string first, string second)
    {
        if (first.Length == 0 || second.Length == 0)
            return false;
        FileInfo one = new(Resolve(first)),
            other = new(Resolve(second));
        if (one.FullName == other.FullName)
            return true;
        // .NET shows no inode. Hard links, and names that differ in case alone, share their size, time and bytes.
        return one.LastWriteTimeUtc == other.LastWriteTimeUtc && HaveSameBytes(first, second);
    }

    /// <summary>False for files that are missing, empty, huge or unreadable.</summary>
    public static bool HaveSameBytes(string first, string second)
    {
        FileInfo one = new(Resolve(first)),
            other = new(Resolve(second));
        try
        {
            return one.Exists
                && other.Exists
                && one.Length == other.Length
                && one.Length > 0
                && TextFile.ReadBytes(first).AsSpan().SequenceEqual(TextFile.ReadBytes(second));
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    /// <summary>The path with every link in it followed. The file need not exist.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), MaxLinks);

    private static string Resolve(string path, int linksLeft)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        string folder = Resolve(parent, linksLeft),
            here = Path.GetFullPath(Path.GetFileName(path), folder);
        return linksLeft > 0 && new FileInfo(here).LinkTarget is { } target
            ? Resolve(Path.Combine(folder, target), linksLeft - 1)
            : here;
    }
}
