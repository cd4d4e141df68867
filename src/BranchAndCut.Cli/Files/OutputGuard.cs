using System.Text;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Cli.Files;

/// <summary>
/// The way of every command to a file that the user names. What a write would destroy is first kept as a backup, unless
/// it is one of <see cref="OwnOutputs"/> or the user forces it.
/// </summary>
internal sealed class OutputGuard(Terminal terminal, bool force)
{
    public void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(string path, Action<Stream> write) => AtomicFile.Write(path, write, replacement =>
        {
            if (!FileIdentity.HaveSameBytes(replacement, path))
                Keep(path);
        });

    /// <summary>For a file that something else is about to overwrite.</summary>
    public void Keep(string path) => Attempt(path, () =>
        {
            string target = FileIdentity.Resolve(path);
            if (force || new FileInfo(target) is not { Exists: true, Length: > 0 } || OwnOutputs.Include(target))
                return;
            string backup = Backups.Keep(target),
                folder = Path.GetDirectoryName(path) ?? "";
            string shown = Path.Combine(folder, Path.GetFileName(backup));
            terminal.Note($"kept the old {path} as the backup {(File.Exists(shown) ? shown : backup)}");
        });

    public void Remove(string path)
    {
        Keep(path);
        Attempt(path, () => File.Delete(path));
    }

    private static void Attempt(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"{path}: the old file cannot be set aside: {error.Message}");
        }
    }
}
