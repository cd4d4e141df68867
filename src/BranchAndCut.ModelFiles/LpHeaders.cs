namespace BranchAndCut.ModelFiles;

/// <summary>
/// Tells a section's header from a column that bears a header's name, such as gen or bin, by the sections that the
/// file has and by how it sets its headers off.
/// </summary>
internal sealed class LpHeaders(string text, LpTokens tokens, ModelDraft draft)
{
    private readonly HashSet<LpSection> opened = [];
    private List<(LpSection Section, string Word, int Line)>? headerLines;
    private Token last;
    private Token? pending;
    private LpSection current;

    /// <summary>
    /// Whether the lines of this section, or of the last that had any, all start at another indent than its header.
    /// </summary>
    private bool entriesAreSetOff = true;
    private bool hasEntries;

    /// <summary>The header that comes next, and its length in tokens. A header starts its line.</summary>
    public (LpSection Section, int Length)? Next()
    {
        var word = tokens.Peek();
        if (word.Kind == TokenKind.End || word.Line == tokens.Previous.Line)
            return null;
        // A word is judged by the lines before it, however often it is asked about.
        if (pending is { } entry && entry.Line != word.Line)
        {
            entriesAreSetOff = (entriesAreSetOff || !hasEntries) && entry.Indent != last.Indent;
            hasEntries = true;
        }
        var header = word.Kind == TokenKind.Name ? HeaderAt(word, tokens.Peek(1)) : null;
        pending = header is null ? word : null;
        return header;
    }

    public void Open(LpSection section, Token header)
    {
        opened.Add(current = section);
        last = header;
        hasEntries = false;
    }

    /// <summary>Whether a word stands where this file puts its headers, and no entries.</summary>
    public bool IsPlacedLikeHeader(Token word) => word.Indent == last.Indent && entriesAreSetOff;

    private static bool HaveOneCase(string first, string second) =>
        char.IsUpper(first[0]) == char.IsUpper(second[0]) && char.IsUpper(first[1]) == char.IsUpper(second[1]);

    private (LpSection Section, int Length)? HeaderAt(Token word, Token next)
    {
        bool isAlone = next.Line != word.Line || next.Kind == TokenKind.End;
        var header = LpSections.Of(word.Text, isAlone ? "" : next.Text);
        if (header is not (var section, 1))
            return header;
        bool goesOn =
            next.IsComparison
            || (!isAlone && (next.Kind == TokenKind.Colon || (next.IsSign && section != LpSection.Rows)));
        if (goesOn || (current == LpSection.Bounds && !isAlone && next.Is("free")))
            return null;
        if (section != LpSection.Rows && !opened.Contains(LpSection.Rows) && IsOpenedElsewhere(LpSection.Rows, word))
            return null;
        if (draft.Find(word.Text) is null)
            return header;
        return (section == LpSection.End ? next.Kind == TokenKind.End : IsHeaderThoughAColumn(word, next, section))
            ? header
            : null;
    }

    private bool IsHeaderThoughAColumn(Token word, Token next, LpSection section)
    {
        // Only a list of columns, or a sum that goes on, has room for a column here.
        if (
            current is not (LpSection.Integers or LpSection.Binaries)
            && !next.IsSign
            && tokens.Previous.Kind != TokenKind.Number
        )
            return true;
        if (
            section is LpSection.Minimize or LpSection.Maximize
            || opened.Contains(section)
            || IsOpenedElsewhere(section, word)
            || word.Indent != last.Indent
        )
            return false;
        if (entriesAreSetOff || (current is not (LpSection.Integers or LpSection.Binaries) && !next.IsSign))
            return true;
        return HaveOneCase(word.Text, last.Text)
            ? throw new ModelSyntaxException(
                word.Line,
                $"{word} may be a section's header or the column of that name; indent the columns, or rename it"
            )
            : false;
    }

    /// <summary>Whether a later line is this section's header, and no column.</summary>
    private bool IsOpenedElsewhere(LpSection section, Token word) =>
        (headerLines ??= FindHeaderLines()).Exists(other =>
            other.Section == section && other.Line > word.Line && draft.Find(other.Word) is null
        );

    private List<(LpSection, string, int)> FindHeaderLines()
    {
        var found = new List<(LpSection, string, int)>();
        using var reader = new StringReader(text);
        for (int line = 1; reader.ReadLine() is { } content; line++)
        {
            string[] words = content.Split('\\')[0].Split((char[]?)null, 3, StringSplitOptions.RemoveEmptyEntries);
            if (
                words.Length > 0
                && LpSections.Of(words[0], words.ElementAtOrDefault(1) ?? "") is var (section, length)
                && length == words.Length
            )
                found.Add((section, words[0], line));
        }
        return found;
    }
}
