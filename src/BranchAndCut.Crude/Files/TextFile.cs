using System.Text;

namespace BranchAndCut.Crude.Files;

/// <summary>The one place where bytes become text.</summary>
internal static class TextFile
{
    public const int MaxBytes = 64 << 20;

    public static string Read(string path) => Decode(ReadBytes(path));

    public static byte[] ReadBytes(string path)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InvalidInputException($"{path}: this is a folder, not a file");
            using var file = File.OpenRead(path);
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

    /// <summary>Follows a byte-order mark, sees UTF-16 without one by its zero bytes, and takes what is not UTF-8 as Windows-1252.</summary>
    public static string Decode(byte[] bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252(),
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
}
