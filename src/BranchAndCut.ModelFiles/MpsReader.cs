namespace BranchAndCut.ModelFiles;

/// <summary>
/// Reads MPS: as free format, or else by the fixed format's columns, whose names may hold spaces.
/// </summary>
internal sealed class MpsReader
{
    private const int CardWidth = 72;

    private static readonly Range[] FixedFields = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

    private readonly ModelDraft draft = new();
    private readonly Dictionary<string, MpsRow> rows = [];
    private readonly HashSet<(MpsRow, DraftColumn)> entries = [];
    private readonly Dictionary<string, string> setNames = [];
    private readonly bool isFixed;
    private string section = "";
    private string? objectiveName;
    private MpsRow? objective;
    private DraftColumn? lastColumn;
    private bool inIntegers;
    private int line;

    private MpsReader(bool isFixed) => this.isFixed = isFixed;

    public static ModelDraft Read(string text, Action poll)
    {
        try
        {
            return new MpsReader(isFixed: false).ReadAll(text, poll);
        }
        catch (ModelSyntaxException asFree)
        {
            try
            {
                return new MpsReader(isFixed: true).ReadAll(text, poll);
            }
            catch (ModelSyntaxException asFixed)
            {
                throw asFixed.Line > asFree.Line ? asFixed : asFree;
            }
        }
    }

    public static bool IsSection(string word) =>
        word.ToUpperInvariant()
            is "NAME"
                or "OBJSENSE"
                or "OBJSENS"
                or "OBJNAME"
                or "ROWS"
                or "LAZYCONS"
                or "DELAYEDROWS"
                or "USERCUTS"
                or "MODELCUTS"
                or "COLUMNS"
                or "RHS"
                or "RANGES"
                or "BOUNDS"
                or "ENDATA"
        || Unsupported(word) is not null;

    private static string? Unsupported(string word) =>
        word.ToUpperInvariant() switch
        {
            "SOS" or "SETS" => "SOS constraints",
            "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" => "quadratic terms",
            "CSECTION" => "cone constraints",
            "INDICATORS" => "indicator constraints",
            "GENCONS" or "PWLOBJ" or "PWLNAM" or "PWLCON" => "general and piecewise-linear constraints",
            _ => null,
        };

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private ModelDraft ReadAll(string text, Action poll)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } content)
        {
            if (++line % 4096 == 0)
                poll();
            if (string.IsNullOrWhiteSpace(content))
                continue;
            if (content[0] == '*')
                ReadComment(content[1..].Trim());
            else if (!TryReadHeader(content) && !content.AsSpan().TrimStart().StartsWith("$ "))
                ReadData(content);
            if (section == "ENDATA")
            {
                CheckRest(reader);
                return Finish();
            }
        }
        throw Fault("the file ends without ENDATA, so it may be cut short");
    }

    private ModelSyntaxException Fault(string cause) => new(Math.Max(1, line), cause);

    /// <summary>
    /// Some writers put quadratic terms in a second part. Others add remarks, as MIPLIB's priorities are.
    /// </summary>
    private void CheckRest(StringReader reader)
    {
        int? firstText = null;
        while (reader.ReadLine() is { } content)
        {
            line++;
            if (
                Words(content) is not [var word, ..]
                || content[0] == '*'
                || word.Equals("ENDATA", StringComparison.OrdinalIgnoreCase)
            )
                continue;
            if (IsSection(word) && !char.IsWhiteSpace(content[0]))
                throw Fault($"the section {word} stands after ENDATA, where solvers differ on whether it counts");
            firstText ??= line;
        }
        if (firstText is not null)
            draft.Warnings.Add(Invariant($"line {firstText}: what stands after ENDATA is left out"));
    }

    /// <summary>PuLP states the sense in a comment alone.</summary>
    private void ReadComment(string comment)
    {
        if (comment.StartsWith("SENSE:", StringComparison.Ordinal) && section.Length == 0)
            ReadSense(comment["SENSE:".Length..].Trim());
        draft.ReadComment(comment);
    }

    private bool TryReadHeader(string content)
    {
        string[] words = Words(content);
        string word = words[0].ToUpperInvariant();
        bool indented = char.IsWhiteSpace(content[0]);
        if (!IsSection(word) || (indented && words.Length > 1 && section.Length > 0))
            return false;
        if (words.Length > 2 && word != "NAME" && Unsupported(word) is null)
            return false;
        if (Unsupported(word) is { } feature)
            throw Fault($"{feature} are not supported");
        section = word;
        if (words.Length == 2 && word.StartsWith("OBJ", StringComparison.Ordinal))
            ReadData(words[1]);
        return true;
    }

    private void ReadData(string content)
    {
        switch (section)
        {
            case "OBJSENSE" or "OBJSENS":
                ReadSense(content.Trim());
                break;
            case "OBJNAME":
                objectiveName = content.Trim();
                break;
            case "ROWS":
                ReadRow(Fields(content), RowRole.Plain);
                break;
            case "LAZYCONS" or "DELAYEDROWS":
                ReadRow(Fields(content), RowRole.Lazy);
                break;
            case "USERCUTS" or "MODELCUTS":
                ReadRow(Fields(content), RowRole.UserCut);
                break;
            case "COLUMNS" when content.Contains("'MARKER'", StringComparison.OrdinalIgnoreCase):
                ReadMarker(Words(content)[^1]);
                break;
            case "COLUMNS":
                ReadColumn(Fields(content));
                break;
            case "RHS" or "RANGES":
                ReadSides(Fields(content));
                break;
            case "BOUNDS":
                ReadBound(Fields(content));
                break;
            default:
                throw Fault($"'{Words(content)[0]}' is not a valid start of an MPS section, such as ROWS");
        }
    }

    /// <summary>
    /// The filled fields. A later field that starts with $ begins a comment, unless it is a known name.
    /// </summary>
    private string[] Fields(string content)
    {
        string[] fields = isFixed ? ByPosition(content) : Words(content);
        return [.. fields.TakeWhile((field, index) => index < 2 || field[0] != '$' || IsKnown(field))];
    }

    private bool IsKnown(string name) => rows.ContainsKey(name) || draft.Find(name) is not null;

    private string[] ByPosition(string content)
    {
        foreach (int start in (int[])[FixedFields[2].Start.Value, FixedFields[4].Start.Value])
            content =
                content.Length > start && content[start] == '$' && !IsKnown(Words(content[start..])[0])
                    ? content[..start]
                    : content;
        // Cards were numbered beyond column 72.
        content =
            content.Length > CardWidth && char.IsWhiteSpace(content[CardWidth - 1]) ? content[..CardWidth] : content;
        char[] rest = content.PadRight(FixedFields[^1].End.Value).ToCharArray();
        string[] fields =
        [
            .. FixedFields.Select(field => new string(rest[field]).Trim()).Where(field => field.Length > 0),
        ];
        // A blank name stands for the column above.
        if (
            section == "COLUMNS"
            && lastColumn is not null
            && fields.Length > 0
            && rest.AsSpan(FixedFields[1]).IsWhiteSpace()
        )
            fields = [lastColumn.Name, .. fields];
        foreach (var field in FixedFields)
            rest.AsSpan(field).Fill(' ');
        return rest.All(letter => letter == ' ')
            ? fields
            : throw Fault("this line fits neither the free nor the fixed format");
    }

    private void ReadSense(string word) =>
        draft.Maximizes = word.ToUpperInvariant() switch
        {
            "MAX" or "MAXIMIZE" or "MAXIMISE" => true,
            "MIN" or "MINIMIZE" or "MINIMISE" => false,
            _ => throw Fault($"'{word}' is neither MIN nor MAX"),
        };

    private void ReadRow(string[] fields, RowRole role)
    {
        // Gurobi gives a lazy row its level as a third field.
        if (fields.Length != 2 && !(role == RowRole.Lazy && fields is [_, _, "1" or "2" or "3"]))
            throw Fault("expected a row's kind and its name");
        if (fields[0].ToUpperInvariant() is not ("N" or "L" or "G" or "E"))
            throw Fault($"'{fields[0]}' is not a kind of row: N, L, G or E");
        var row = new MpsRow(char.ToUpperInvariant(fields[0][0]), new DraftRow(fields[1], role, line));
        if (!rows.TryAdd(fields[1], row))
            throw Fault($"row {fields[1]} is declared twice");
        if (row.Kind != 'N')
            draft.Rows.Add(row.Draft);
        else if (objective is null && (objectiveName ?? fields[1]) == fields[1])
            objective = row;
        else
            draft.Warnings.Add($"line {line}: the free row {fields[1]} is not the objective, and is left out");
    }

    private void ReadMarker(string word) =>
        inIntegers = word.ToUpperInvariant() switch
        {
            "'INTORG'" => true,
            "'INTEND'" => false,
            _ => throw Fault($"SOS constraints and other markers such as {word} are not supported"),
        };

    private void ReadColumn(string[] fields)
    {
        if (fields.Length is not (3 or 5))
            throw Fault("expected a column, then one or two rows, each with its value");
        var column = lastColumn = draft.FindOrAdd(fields[0]);
        column.IsInteger |= inIntegers;
        for (int i = 1; i < fields.Length; i += 2)
        {
            var row = RowNamed(fields[i]);
            double value = ModelDraft.AsCoefficient(Number(fields[i + 1]), line);
            if (!entries.Add((row, column)))
                throw Fault($"column {column.Name} has a second value in row {fields[i]}");
            if (row == objective)
                column.Cost = value;
            else
                row.Draft.Terms.Add(new(column.Index, value));
        }
    }

    private void ReadSides(string[] fields)
    {
        if (fields.Length is < 2 or > 5)
            throw Fault("expected one or two rows, each with its value");
        if (fields.Length % 2 == 1)
            CheckSet(fields[0]);
        for (int i = fields.Length % 2; i < fields.Length; i += 2)
        {
            var row = RowNamed(fields[i]);
            if ((section == "RHS" ? row.Side : row.Range) is not null)
                throw Fault($"row {fields[i]} has a second value in {section}");
            double value = Number(fields[i + 1]);
            if (section == "RANGES")
                row.Range = ModelDraft.AsLimit(value);
            else
                row.Side = row == objective ? ModelDraft.AsCoefficient(value, line) : ModelDraft.AsLimit(value);
        }
    }

    private void ReadBound(string[] fields)
    {
        string kind = fields[0].ToUpperInvariant();
        if (kind is "SC" or "SI")
            throw Fault("semi-continuous and semi-integer columns are not supported");
        bool needsValue = kind is "UP" or "LO" or "FX" or "UI" or "LI";
        if (!needsValue && kind is not ("FR" or "MI" or "PL" or "BV"))
            throw Fault($"'{fields[0]}' is neither a kind of bound nor a section");
        if (fields.Length < (needsValue ? 3 : 2) || fields.Length > 4)
            throw Fault($"expected {kind}, a set, a column{(needsValue ? " and a value" : "")}");
        bool hasSet = fields.Length == 4 || (!needsValue && fields.Length == 3 && StartsWithSet(fields[1], fields[2]));
        if (hasSet)
            CheckSet(fields[1]);
        string name = fields[hasSet ? 2 : 1];
        var column = draft.Find(name) ?? throw Fault($"there is no column {name}");
        double value = needsValue ? Number(fields[^1]) : 0;
        (double? Lower, double? Upper) bounds = kind switch
        {
            "UP" or "UI" => (null, value),
            "LO" or "LI" => (value, null),
            "FX" => (value, value),
            "FR" => (double.NegativeInfinity, double.PositiveInfinity),
            "MI" => (double.NegativeInfinity, null),
            "PL" => (null, double.PositiveInfinity),
            _ => (0, 1),
        };
        ModelDraft.SetBounds(column, bounds.Lower, bounds.Upper, line);
        column.IsInteger |= kind is "UI" or "LI" or "BV";
    }

    /// <summary>In "BV a 1", a may be a set and 1 a column, or a the column and 1 its value.</summary>
    private bool StartsWithSet(string first, string second)
    {
        if (draft.Find(first) is null || draft.Find(second) is null)
            return draft.Find(first) is null;
        if (!double.TryParse(second, CultureInfo.InvariantCulture, out _) || first == second)
            return true;
        return setNames.TryGetValue(section, out string? set)
            ? set == first
            : throw Fault(
                $"either {first} or {second} may be the column here; name the set of bounds as no column is named"
            );
    }

    private void CheckSet(string name)
    {
        if (!setNames.TryAdd(section, name) && setNames[section] != name)
            throw Fault(
                $"{section} has a second set, {name}, after {setNames[section]}; solvers differ on which counts, so keep one"
            );
    }

    private MpsRow RowNamed(string name) => rows.GetValueOrDefault(name) ?? throw Fault($"there is no row {name}");

    private double Number(string text)
    {
        if (text.TrimStart('+', '-').ToUpperInvariant() is "INF" or "INFINITY")
            return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        // Fortran writes exponents with D.
        return
            double.TryParse(
                text.Replace('D', 'e').Replace('d', 'e'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            ) && !double.IsNaN(value)
            ? value
            : throw Fault($"'{text}' is not a number{(text.Contains(',') ? "; the decimal mark is a point" : "")}");
    }

    private ModelDraft Finish()
    {
        if (objectiveName is not null && objective?.Draft.Name != objectiveName)
            throw Fault($"OBJNAME names {objectiveName}, which is no N row below it");
        foreach (var row in rows.Values)
            row.SetSides();
        draft.Offset = 0 - (objective?.Side ?? 0);
        if (draft.Offset != 0 && !draft.IsOurs)
            draft.Warnings.Add(
                Invariant(
                    $"the objective's RHS is read as a constant of {draft.Offset}, as CPLEX and Gurobi do; GLPK takes the other sign"
                )
            );

        var unbounded = draft.Columns.FindAll(column => column is { IsInteger: true, Lower: null, Upper: null });
        draft.WarnOf(
            unbounded,
            "an integer column with no bounds is read as binary; give it a bound, such as PL, for a general integer"
        );
        unbounded.ForEach(column => column.Upper = 1);

        var negative = draft.Columns.FindAll(column => column is { Lower: null, Upper: < 0 });
        draft.WarnOf(
            negative,
            "a negative upper bound with no lower bound makes the lower bound minus infinity; some solvers keep 0"
        );
        negative.ForEach(column => column.Lower = double.NegativeInfinity);
        return draft;
    }

    private sealed class MpsRow(char kind, DraftRow draft)
    {
        public char Kind => kind;
        public DraftRow Draft => draft;
        public double? Side { get; set; }
        public double? Range { get; set; }

        public void SetSides()
        {
            double side = Side ?? 0,
                width = Range is { } range ? Math.Abs(range)
                : kind == 'E' ? 0
                : double.PositiveInfinity;
            bool extendsDown = kind == 'L' || (kind == 'E' && Range < 0);
            draft.Lower =
                !extendsDown ? side
                : double.IsInfinity(width) ? -width
                : side - width;
            draft.Upper =
                extendsDown ? side
                : double.IsInfinity(width) ? width
                : side + width;
        }
    }
}
