using System.Text.RegularExpressions;

namespace BranchAndCut.Crude.Files;

/// <summary>
/// Numbered copies beside a file, such as plant.backup1.xlsx. They keep the ending, and so open as it does.
/// </summary>
internal static partial class Backups
{
    public static bool IsBackup(string path) => Numbered().IsMatch(Path.GetFileName(path));

    /// <summary>Copies a file to the number after the highest so far, and returns that path.</summary>
    public static string Keep(string path)
    {
        string folder = Path.GetDirectoryName(path)!,
            stem = Path.GetFileNameWithoutExtension(path) + ".backup",
            ending = Path.GetExtension(path);
        long highest = Directory
            .EnumerateFileSystemEntries(folder)
            .Select(other => Numbered().Match(Path.GetFileName(other)))
            .Where(match => match.Groups["stem"].Value == stem && match.Groups["ending"].Value == ending)
            .Select(match => long.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty()
            .Max();
        string backup = Path.Combine(folder, Invariant($"{stem}{highest + 1}{ending}"));
        try
        {
            File.Copy(path, backup, overwrite: false);
        }
        catch (UnauthorizedAccessException)
        {
            // A file that may not be read can still be renamed.
            File.Move(path, backup, overwrite: false);
        }
        return backup;
    }

    [GeneratedRegex(@"^(?<stem>.*\.backup)(?<number>[0-9]{1,15})(?<ending>\.[^.]*)?$")]
    private static partial Regex Numbered();
}
