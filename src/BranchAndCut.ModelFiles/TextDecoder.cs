using System.Text;

namespace BranchAndCut.ModelFiles;

/// <summary>The one place where bytes become text.</summary>
internal static class TextDecoder
{
    /// <summary>
    /// Follows a byte-order mark, sees UTF-16 without one by its zero bytes, and takes what is not UTF-8 as
    /// Windows-1252.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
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
