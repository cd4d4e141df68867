namespace BranchAndCut.Crude.Files;

/// <summary>Enum values as the lower-case words of files and flags.</summary>
internal static class Words
{
    public static string Of(Enum value) => value.ToString().ToLowerInvariant();

    public static T? Parse<T>(string text)
        where T : struct, Enum =>
        text.Length > 0
        && char.IsLetter(text[0])
        && !text.Contains(',')
        && Enum.TryParse(text, ignoreCase: true, out T value)
            ? value
            : null;

    public static string Choices<T>(string separator = ", ")
        where T : struct, Enum => string.Join(separator, Enum.GetNames<T>()).ToLowerInvariant();
}
