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

/// <summary>A word or sign of an LP file. It is at the margin if its line has no indent before it.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Line, bool IsAtMargin)
{
    public bool IsSign => Kind is TokenKind.Plus or TokenKind.Minus;
    public bool IsComparison => Kind is TokenKind.AtMost or TokenKind.AtLeast or TokenKind.Equal;
    public bool IsInfinity => Kind == TokenKind.Name && (Is("inf") || Is("infinity"));

    public bool Is(string word) => Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public override string ToString() => Kind == TokenKind.End ? "the end of the file" : $"'{Text}'";
}

/// <summary>Splits an LP file into tokens as they are asked for.</summary>
internal sealed class LpTokens(string text, ModelDraft draft, Action poll)
{
    private const string Separators = "+-*^<>=:\\";

    private readonly List<Token> ahead = [];
    private int at,
        line = 1;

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
            return new(TokenKind.End, "", line, true);
        int start = at;
        var kind = ScanKind();
        return new(kind, text[start..at], line, start == 0 || text[start - 1] is '\n' or '\r');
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

    /// <summary>Within brackets, as in Gurobi's x[-1,a:b], only a blank ends a name.</summary>
    private void ScanName()
    {
        for (int depth = 0; at < text.Length && !char.IsWhiteSpace(text[at]); at++)
        {
            depth += text[at] switch
            {
                '[' => 1,
                ']' => -1,
                _ => 0,
            };
            if (depth <= 0 && Separators.Contains(text[at]))
                return;
        }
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
            if (endsLine && ++line % 4096 == 0)
                poll();
        }
    }
}
