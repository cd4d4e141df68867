using BranchAndCut.Modeling;

namespace BranchAndCut.ModelFiles;

/// <summary>
/// Reads the LP format. Constants and columns may stand on both sides of a row, and like terms add up.
/// </summary>
internal sealed class LpReader
{
    private readonly ModelDraft draft = new();
    private readonly LpTokens tokens;
    private readonly LpHeaders headers;
    private readonly LpNames names;
    private readonly List<DraftColumn> binaries = [],
        onlyBounded = [];

    private LpReader(string text, bool namesHoldSigns, Action poll)
    {
        tokens = new LpTokens(text, namesHoldSigns, draft, poll);
        headers = new LpHeaders(text, tokens, draft);
        names = new LpNames(draft);
    }

    /// <summary>
    /// A file with a word such as a-b is read with it as a sum and as a name. Exactly one reading must hold.
    /// </summary>
    public static ModelDraft Read(string text, Action poll)
    {
        var asSums = new LpReader(text, namesHoldSigns: false, poll);
        var sumsFault = asSums.TryReadAll();
        if (asSums.tokens.FirstSignedWord is not { } word)
            return sumsFault is null ? asSums.draft : throw sumsFault;
        var asNames = new LpReader(text, namesHoldSigns: true, poll);
        return (sumsFault, asNames.TryReadAll()) switch
        {
            (null, null) => throw Fault(
                word,
                $"{word} may be a name or a sum; put blanks round a sum's signs, or give a column of this name a bound"
            ),
            (null, _) => asSums.draft,
            (_, null) => asNames.draft,
            var (first, second) => throw (
                second.Line > first.Line || (second.Line == first.Line && asNames.draft.IsFromProgram) ? second : first
            ),
        };
    }

    private static ModelSyntaxException Fault(Token at, string cause) => new(at.Line, cause);

    private bool IsInSection => tokens.Peek().Kind != TokenKind.End && headers.Next() is null;
    private bool IsOnSameLine => tokens.Peek().Kind != TokenKind.End && tokens.Peek().Line == tokens.Previous.Line;
    private bool IsAtLabel =>
        tokens.Peek().Kind is TokenKind.Name or TokenKind.Number && tokens.Peek(1).Kind == TokenKind.Colon;

    private ModelSyntaxException? TryReadAll()
    {
        try
        {
            ReadAll();
            return null;
        }
        catch (ModelSyntaxException fault)
        {
            return fault;
        }
    }

    private void ReadAll()
    {
        var first = tokens.Peek();
        var sense = first.Kind == TokenKind.Name ? LpSections.Of(first.Text, "")?.Section : null;
        if (sense is not (LpSection.Minimize or LpSection.Maximize))
            throw Fault(first, $"{first} is not a valid start of an LP file: Minimize or Maximize");
        headers.Open(sense.Value, tokens.Take());
        draft.Maximizes = sense == LpSection.Maximize;
        ReadObjective();
        while (true)
        {
            var start = tokens.Peek();
            if (headers.Next() is not var (section, length))
                throw Fault(
                    start,
                    start.Kind == TokenKind.End
                        ? "the file ends without End, so it may be cut short"
                        : $"expected + or - or a section's header, not {start}"
                );
            for (int i = 0; i < length; i++)
                tokens.Take();
            if (section == LpSection.End)
                break;
            headers.Open(section, start);
            ReadSection(section, start);
        }
        Finish();
    }

    private void ReadSection(LpSection section, Token header)
    {
        // Gurobi follows this header with the rows' level.
        if (
            section == LpSection.LazyRows
            && IsOnSameLine
            && tokens.Peek().Kind == TokenKind.Number
            && tokens.Peek(1).Line > header.Line
        )
            tokens.Take();
        if (section is LpSection.Minimize or LpSection.Maximize or LpSection.Objectives)
            throw Fault(header, "this is a second objective");
        while (IsInSection)
        {
            switch (section)
            {
                case LpSection.Rows:
                    ReadRow(RowRole.Plain);
                    break;
                case LpSection.LazyRows:
                    ReadRow(RowRole.Lazy);
                    break;
                case LpSection.UserCuts:
                    ReadRow(RowRole.UserCut);
                    break;
                case LpSection.Bounds:
                    ReadBound();
                    break;
                case LpSection.Integers or LpSection.Binaries:
                    ReadInteger(section == LpSection.Binaries);
                    break;
                case LpSection.SemiContinuous:
                    throw Fault(header, "semi-continuous columns are not supported");
                case LpSection.Sos:
                    throw Fault(header, "SOS constraints are not supported");
                default:
                    throw Fault(header, "general and piecewise-linear constraints are not supported");
            }
        }
    }

    private void ReadObjective()
    {
        if (tokens.Peek().Kind == TokenKind.Colon)
            tokens.Take();
        if (tokens.Peek().Is("multi-objectives"))
            throw Fault(tokens.Peek(), "several objectives are not supported");
        ReadLabel();
        var sum = ReadSum(endsWithLine: false);
        draft.Offset = ModelDraft.AsCoefficient(sum.Constant, tokens.Previous.Line);
        foreach (var term in sum.Terms)
            draft.Columns[term.Column].Cost += term.Coefficient;
    }

    private string? ReadLabel()
    {
        if (!IsAtLabel)
            return null;
        string name = tokens.Take().Text;
        tokens.Take();
        return name;
    }

    private void ReadRow(RowRole role)
    {
        var start = tokens.Peek();
        var row = new DraftRow(ReadLabel() ?? Invariant($"R{draft.Rows.Count + 1}"), role, start.Line);
        var left = ReadSum(endsWithLine: false);
        var comparison = TakeComparison();
        if (!IsInSection || tokens.Peek().IsComparison || IsAtLabel)
            throw Fault(comparison, $"row {row.Name} has no right side");
        // After "5 <=" come the row's terms, which may run over several lines.
        bool mayBeRange = left.Terms.Count == 0 && start.Line == comparison.Line && HasColumnOnLine();
        var right = ReadSum(endsWithLine: !mayBeRange, isRightSide: left.Terms.Count > 0);

        if (mayBeRange && tokens.Peek().IsComparison)
        {
            var second = tokens.Take();
            var last = ReadSum(endsWithLine: true);
            if (
                second.Kind != comparison.Kind
                || second.Kind == TokenKind.Equal
                || last.Terms.Count > 0
                || tokens.Previous == second
            )
                throw Fault(second, $"row {row.Name} is no range, such as 1 <= x + y <= 5");
            row.Terms.AddRange(right.Terms);
            Limit(row, Mirrored(comparison.Kind), left.Constant - right.Constant);
            Limit(row, second.Kind, last.Constant - right.Constant);
        }
        else
        {
            if (right.Terms.Count > 0 && (tokens.Peek().IsSign || tokens.Previous.Line > comparison.Line))
                throw Fault(comparison, $"it is unclear where row {row.Name} ends; move its columns to the left side");
            row.Terms.AddRange(left.Terms);
            row.Terms.AddRange(right.Terms.Select(term => term with { Coefficient = -term.Coefficient }));
            Limit(row, comparison.Kind, right.Constant - left.Constant);
        }
        if (IsOnSameLine && !IsAtLabel)
            throw Fault(tokens.Peek(), $"{tokens.Peek()} follows the end of row {row.Name}");
        draft.Rows.Add(row);
    }

    private bool HasColumnOnLine()
    {
        for (int i = 0; tokens.Peek(i).Line == tokens.Peek().Line && tokens.Peek(i).Kind != TokenKind.End; i++)
        {
            if (tokens.Peek(i) is { Kind: TokenKind.Name, IsInfinity: false })
                return true;
        }
        return false;
    }

    private static TokenKind Mirrored(TokenKind comparison) =>
        comparison switch
        {
            TokenKind.AtMost => TokenKind.AtLeast,
            TokenKind.AtLeast => TokenKind.AtMost,
            _ => comparison,
        };

    private static void Limit(DraftRow row, TokenKind comparison, double side)
    {
        if (comparison != TokenKind.AtMost)
            row.Lower = ModelDraft.AsLimit(side);
        if (comparison != TokenKind.AtLeast)
            row.Upper = ModelDraft.AsLimit(side);
    }

    private Token TakeComparison() =>
        tokens.Peek().IsComparison
            ? tokens.Take()
            : throw Fault(tokens.Previous, $"expected +, -, <=, >= or = after {tokens.Previous}, not {tokens.Peek()}");

    private (List<Term> Terms, double Constant) ReadSum(bool endsWithLine, bool isRightSide = false)
    {
        var terms = new List<Term>();
        double constant = 0;
        for (
            bool first = true;
            first ? StartsTerm() : tokens.Peek().IsSign && (IsOnSameLine || !endsWithLine);
            first = false
        )
        {
            double factor = TakeSigns();
            bool hasNumber = tokens.Peek().Kind == TokenKind.Number || tokens.Peek().IsInfinity;
            if (hasNumber)
                factor *= TakeNumber();
            if (hasNumber && tokens.Peek().Kind == TokenKind.Times)
                tokens.Take();
            else if (
                hasNumber && !(tokens.Peek().Kind == TokenKind.Name && StartsTerm() && (IsOnSameLine || !endsWithLine))
            )
            {
                if (!isRightSide && (!first || tokens.Peek().IsSign))
                    names.UseConstant(tokens.Previous);
                constant += factor;
                continue;
            }
            terms.Add(
                new(names.Use(TakeName(), isRightSide).Index, ModelDraft.AsCoefficient(factor, tokens.Previous.Line))
            );
            if (tokens.Peek().Kind == TokenKind.Times)
                throw Fault(
                    tokens.Peek(),
                    "a coefficient stands before its column, and quadratic terms are not supported"
                );
        }
        if (double.IsNaN(constant) || (terms.Count > 0 && double.IsInfinity(constant)))
            throw Fault(tokens.Previous, "inf stands for no limit, and can neither be added nor name a column");
        return (terms, constant);
    }

    private bool StartsTerm() => IsInSection && !IsAtLabel && !tokens.Peek().IsComparison;

    private int TakeSigns()
    {
        int sign = 1;
        while (tokens.Peek().IsSign)
            sign *= tokens.Take().Kind == TokenKind.Minus ? -1 : 1;
        return sign;
    }

    private double TakeNumber()
    {
        var token = tokens.Take();
        if (token.IsInfinity)
            return double.PositiveInfinity;
        return
            token.Kind == TokenKind.Number
            && double.TryParse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw Fault(token, $"expected a number, not {token}");
    }

    private Token TakeName() =>
        tokens.Peek().Kind == TokenKind.Name && !IsAtLabel
            ? tokens.Take()
            : throw Fault(tokens.Peek(), $"expected a column's name, not {tokens.Peek()}");

    private void ReadBound()
    {
        (TokenKind Comparison, double Value)? leading = null;
        if (tokens.Peek() is not { Kind: TokenKind.Name, IsInfinity: false })
        {
            double value = TakeSigns() * TakeNumber();
            leading = (Mirrored(TakeComparison().Kind), value);
        }
        var name = TakeName();
        var column = Declare(name);
        void Bound(TokenKind comparison, double value) =>
            ModelDraft.SetBounds(
                column,
                comparison == TokenKind.AtMost ? null : value,
                comparison == TokenKind.AtLeast ? null : value,
                name.Line
            );

        if (leading is { } first)
            Bound(first.Comparison, first.Value);
        if (tokens.Peek().IsComparison)
        {
            var comparison = tokens.Take().Kind;
            if (leading is { } other && (comparison != Mirrored(other.Comparison) || comparison == TokenKind.Equal))
                throw Fault(name, $"the bounds of {name} are no range, such as 1 <= x <= 5");
            Bound(comparison, TakeSigns() * TakeNumber());
        }
        else if (leading is null)
        {
            if (!tokens.Take().Is("free"))
                throw Fault(name, $"{name} is neither a section's header nor followed by a bound");
            ModelDraft.SetBounds(column, double.NegativeInfinity, double.PositiveInfinity, name.Line);
        }
    }

    private void ReadInteger(bool isBinary)
    {
        bool isPlacedLikeHeader = !IsOnSameLine && headers.IsPlacedLikeHeader(tokens.Peek());
        var name = TakeName();
        // A misspelt header would pass for a column, and the columns below it would get the wrong kind.
        if (draft.Find(name.Text) is null && (isPlacedLikeHeader || LpSections.ResemblesHeader(name.Text)))
            throw Fault(name, $"{name} is neither a section's header nor a column of the model");
        var column = Declare(name);
        column.IsInteger = true;
        if (isBinary)
            binaries.Add(column);
    }

    private DraftColumn Declare(Token name)
    {
        if (draft.Find(name.Text) is null)
            onlyBounded.Add(names.Use(name));
        return names.Use(name);
    }

    private void Finish()
    {
        if (tokens.Peek().Kind != TokenKind.End)
            throw Fault(tokens.Peek(), $"{tokens.Peek()} stands after End");
        names.Check();
        foreach (var column in binaries)
        {
            column.Lower = Math.Max(column.Lower ?? 0, 0);
            column.Upper = Math.Min(column.Upper ?? 1, 1);
        }
        draft.WarnOf(onlyBounded, "it is in no row and not in the objective; is its name misspelt?");
        draft.WarnOf(
            draft.Columns.FindAll(column => column is { Lower: null, Upper: < 0 }),
            "its upper bound is negative and its lower bound stays 0; write -inf <= before it to free it"
        );
    }
}
