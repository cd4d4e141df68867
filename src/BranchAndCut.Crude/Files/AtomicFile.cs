using System.Text;

namespace BranchAndCut.Crude.Files;

/// <summary>Writes beside the target and renames, so that a reader sees the old file or the whole new one.</summary>
internal static class AtomicFile
{
    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <param name="path">The file.</param>
    /// <param name="write">Writes its content.</param>
    /// <param name="beforeReplacing">Is given the finished new file, while the old one is still there.</param>
    public static void Write(string path, Action<Stream> write, Action<string>? beforeReplacing = null) =>
        WithScratch(path, (scratch, target) =>
        {
            using (var stream = new FileStream(scratch, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            if (File.Exists(target) && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(scratch, File.GetUnixFileMode(target));
            beforeReplacing?.Invoke(scratch);
            File.Move(scratch, target, overwrite: true);
        });

    /// <summary>Fails now, before the work, if the file could not be written afterwards.</summary>
    public static void CheckWritable(string path) =>
        WithScratch(path, (scratch, _) => File.WriteAllBytes(scratch, new byte[4096]));

    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"{path}: the folder cannot be made: {error.Message}");
        }
    }

    private static void WithScratch(string path, Action<string, string> work)
    {
        string? scratch = null;
        try
        {
            if (Directory.Exists(path))
                throw new IOException("it is a folder");
            string target = FileIdentity.Resolve(path);
            scratch = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
            work(scratch, target);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause =
                error is DirectoryNotFoundException ? "its folder does not exist"
                : scratch is null ? error.Message
                : error.Message.Replace(scratch, path, StringComparison.Ordinal);
            throw new InvalidInputException($"{path}: cannot be written: {cause}");
        }
        finally
        {
            if (File.Exists(scratch))
                File.Delete(scratch);
        }
    }
}
