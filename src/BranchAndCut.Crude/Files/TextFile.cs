using BranchAndCut.ModelFiles;

namespace BranchAndCut.Crude.Files;

/// <summary>Reads a whole input file, also one that another program holds open.</summary>
internal static class TextFile
{
    public const int MaxBytes = 64 << 20;

    public static string Read(string path) => TextDecoder.Decode(ReadBytes(path));

    public static byte[] ReadBytes(string path)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InvalidInputException($"{path}: this is a folder, not a file");
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var bytes = new MemoryStream();
            // A pipe or a device has no length to check beforehand.
            var buffer = new byte[1 << 14];
            for (int read; (read = file.Read(buffer)) > 0; bytes.Write(buffer, 0, read))
            {
                if (bytes.Length + read > MaxBytes)
                    throw new InvalidInputException(
                        $"{path}: the file is larger than the limit of {MaxBytes >> 20} MB"
                    );
            }
            return bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                $"{path}: {(error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file" : "cannot be read: " + error.Message)}"
            );
        }
    }
}
