namespace BranchAndCut.ModelFiles;

internal enum TokenKind
{
    Name,
    Number,
    Plus,
    Minus,
    Times,
    Colon,
    AtMost,
    AtLeast,
    Equal,
    End,
}

/// <summary>A word or sign of an LP file, with the number of characters before it on its line.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Line, int Indent)
{
    public bool IsSign => Kind is TokenKind.Plus or TokenKind.Minus;
    public bool IsComparison => Kind is TokenKind.AtMost or TokenKind.AtLeast or TokenKind.Equal;
    public bool IsInfinity => Kind == TokenKind.Name && (Is("inf") || Is("infinity"));

    public bool Is(string word) => Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Kind == TokenKind.End ? "the end of the file" : $"'{Text}'";
}

/// <summary>
/// Splits an LP file into tokens as they are asked for. People write a-b for a difference, and Gurobi for a name, so
/// there are two ways to do it. Each throws on what its kind of writer would never write.
/// </summary>
internal sealed class LpTokens(string text, bool namesHoldSigns, ModelDraft draft, Action poll)
{
    private const string Separators = "+-*^<>=:\\";

    private readonly List<Token> ahead = [];
    private int at,
        lineStart,
        line = 1;

    /// <summary>The first word that the other way would split differently.</summary>
    public Token? FirstSignedWord { get; private set; }

    /// <summary>The token taken last.</summary>
    public Token Previous { get; private set; }

    public Token Peek(int skip = 0)
    {
        while (ahead.Count <= skip)
            ahead.Add(Scan());
        return ahead[skip];
    }

    public Token Take()
    {
        Previous = Peek();
        ahead.RemoveAt(0);
        return Previous;
    }

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private Token Scan()
    {
        SkipBlanksAndComments();
        if (at >= text.Length)
            return new(TokenKind.End, "", line, 0);
        int start = at;
        var kind = ScanKind();
        if (kind is TokenKind.Name or TokenKind.Number)
            CheckWhatFollows(kind, start);
        return new(kind, text[start..at], line, start - lineStart);
    }

    private void CheckWhatFollows(TokenKind kind, int start)
    {
        char next = At(at);
        if (next is '\0' or ':' or '\\' || char.IsWhiteSpace(next))
            return;
        if (namesHoldSigns)
            throw new ModelSyntaxException(
                line,
                $"'{WordAt(start)}' is no name, in a file whose names hold + or -; put blanks round its parts"
            );
        if (next is not ('+' or '-'))
            return;
        if (kind == TokenKind.Name)
            FirstSignedWord ??= new(kind, WordAt(start), line, start - lineStart);
        // Programs set their signs apart, and nobody subtracts 01.
        if (draft.IsFromProgram || (At(at + 1) == '0' && char.IsAsciiDigit(At(at + 2))))
            throw new ModelSyntaxException(
                line,
                $"'{WordAt(start)}' is neither a sum nor a name; put blanks round its signs, or rename it"
            );
    }

    private string WordAt(int start)
    {
        int end = start;
        while (end < text.Length && !char.IsWhiteSpace(text[end]))
            end++;
        return text[start..end];
    }

    private TokenKind ScanKind()
    {
        char first = text[at++],
            second = At(at);
        switch (first)
        {
            case '-' or '<' when second == '>' || (second == '-' && At(at + 1) == '>'):
                throw new ModelSyntaxException(line, "indicator constraints and <> are not supported");
            case '[' or '^':
                throw new ModelSyntaxException(line, "quadratic terms are not supported");
            case ',' or ';':
                throw new ModelSyntaxException(
                    line,
                    $"'{first}' cannot stand here; the decimal mark is a point, and rows need no separator"
                );
            case '+':
                return TokenKind.Plus;
            case '-':
                return TokenKind.Minus;
            case '*':
                return TokenKind.Times;
            case ':':
                return TokenKind.Colon;
            case '<' or '>':
                at += second == '=' ? 1 : 0;
                return first == '<' ? TokenKind.AtMost : TokenKind.AtLeast;
            case '=':
                at += second is '<' or '>' or '=' ? 1 : 0;
                return second switch
                {
                    '<' => TokenKind.AtMost,
                    '>' => TokenKind.AtLeast,
                    _ => TokenKind.Equal,
                };
            case '.' or (>= '0' and <= '9'):
                ScanNumber();
                return TokenKind.Number;
            default:
                ScanName();
                return TokenKind.Name;
        }
    }

    private void ScanNumber()
    {
        while (char.IsAsciiDigit(At(at)) || At(at) == '.')
            at++;
        int digits = at + (At(at + 1) is '+' or '-' ? 2 : 1);
        if (At(at) is not ('e' or 'E') || !char.IsAsciiDigit(At(digits)))
            return;
        at = digits;
        while (char.IsAsciiDigit(At(at)))
            at++;
    }

    /// <summary>A row's label and a header may hold signs either way.</summary>
    private void ScanName()
    {
        int start = at - 1;
        at = EndOfName(at, namesHoldSigns);
        if (At(at) is not ('+' or '-'))
            return;
        int end = EndOfName(at, overSigns: true);
        bool isLabel = At(end) == ':' && text.AsSpan(lineStart, start - lineStart).IsWhiteSpace();
        if (isLabel || LpSections.Of(text[start..end], "") is not null)
            at = end;
    }

    /// <summary>Within brackets, as in Gurobi's x[-1,a:b], only a blank ends a name.</summary>
    private int EndOfName(int end, bool overSigns)
    {
        for (int depth = 0; end < text.Length && !char.IsWhiteSpace(text[end]); end++)
        {
            depth += text[end] switch
            {
                '[' => 1,
                ']' => -1,
                _ => 0,
            };
            if (depth <= 0 && Separators.Contains(text[end]) && !(overSigns && text[end] is '+' or '-'))
                break;
        }
        return end;
    }

    private void SkipBlanksAndComments()
    {
        while (at < text.Length && (text[at] == '\\' || char.IsWhiteSpace(text[at])))
        {
            if (text[at] == '\\')
            {
                int length = text.AsSpan(at).IndexOfAny('\r', '\n') is >= 0 and int found ? found : text.Length - at;
                draft.ReadComment(text.AsSpan(at + 1, length - 1));
                at += length;
                continue;
            }
            bool endsLine = text[at] == '\n' || (text[at] == '\r' && At(at + 1) != '\n');
            at++;
            lineStart = endsLine ? at : lineStart;
            if (endsLine && ++line % 4096 == 0)
                poll();
        }
    }
}
