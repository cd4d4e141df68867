using BranchAndCut.Modeling;

namespace BranchAndCut.ModelFiles;

/// <summary>The section of a file that a row stands in.</summary>
internal enum RowRole
{
    Plain,
    Lazy,
    UserCut,
}

/// <summary>A column as a file has stated it so far. A null bound was not stated.</summary>
internal sealed class DraftColumn(string name, int index)
{
    public string Name => name;
    public int Index => index;
    public double Cost { get; set; }
    public double? Lower { get; set; }
    public double? Upper { get; set; }
    public bool IsInteger { get; set; }
}

/// <summary>A row as a file has stated it so far.</summary>
internal sealed class DraftRow(string name, RowRole role, int line)
{
    public string Name => name;
    public RowRole Role => role;
    public int Line => line;
    public List<Term> Terms { get; } = [];
    public double Lower { get; set; } = double.NegativeInfinity;
    public double Upper { get; set; } = double.PositiveInfinity;
}

/// <summary>What stops a reader, and where.</summary>
internal sealed class ModelSyntaxException(int line, string cause) : Exception(cause)
{
    public int Line => line;
}

/// <summary>What the readers of both formats fill.</summary>
internal sealed class ModelDraft
{
    /// <summary>Both formats write a bound or side this large for "none".</summary>
    private const double Infinite = 1e20;

    private readonly Dictionary<string, DraftColumn> byName = [];
    private readonly Dictionary<string, string> originalNames = [];

    private string? constantColumn;

    public bool Maximizes { get; set; }
    public double Offset { get; set; }

    /// <summary>Whether a comment shows that a solver wrote the file, which then has names and no arithmetic.</summary>
    public bool IsFromProgram { get; private set; }

    public bool IsOurs { get; private set; }
    public List<DraftColumn> Columns { get; } = [];
    public List<DraftRow> Rows { get; } = [];
    public List<string> Warnings { get; } = [];

    public static double AsLimit(double value) => Math.Abs(value) >= Infinite ? value * double.PositiveInfinity : value;

    public DraftColumn? Find(string name) => byName.GetValueOrDefault(name);

    public DraftColumn FindOrAdd(string name)
    {
        if (Find(name) is { } known)
            return known;
        Columns.Add(new DraftColumn(name, Columns.Count));
        return byName[name] = Columns[^1];
    }

    /// <summary>One warning for all the columns that a reading applies to.</summary>
    public void WarnOf(List<DraftColumn> columns, string reading)
    {
        if (columns.Count == 0)
            return;
        string others = columns.Count > 1 ? $" and {columns.Count - 1} more" : "";
        Warnings.Add($"column {columns[0].Name}{others}: {reading}");
    }

    public void ReadComment(ReadOnlySpan<char> comment)
    {
        if (FileNames.ReadAlias(comment) is var (written, original))
            originalNames[written] = original;
        comment = comment.Trim();
        if (comment.StartsWith(ModelText.ConstantMark))
            constantColumn = comment[ModelText.ConstantMark.Length..].ToString();
        IsOurs |= comment.SequenceEqual(ModelText.Signature);
        // The marks of Gurobi, CPLEX and GLPK.
        IsFromProgram |=
            IsOurs
            || comment.StartsWith("LP format - for model browsing")
            || comment.StartsWith("ENCODING=")
            || comment.StartsWith("* Problem:");
    }

    /// <summary>
    /// The model of the rows in the given role. A column may occur twice in a row, and then adds up.
    /// </summary>
    public Model ToModel(Func<RowRole, bool> takes)
    {
        var model = new Model { Maximizes = Maximizes };
        model.AddCost(Offset);
        var images = Columns.ConvertAll(column =>
            column is { Lower: 1, Upper: 1 } && column.Name == constantColumn
                ? 1
                : model.AddColumn(
                    new(
                        Original(column.Name),
                        column.Lower ?? 0,
                        column.Upper ?? double.PositiveInfinity,
                        column.IsInteger
                    )
                )
        );
        foreach (var column in Columns)
            model.AddCost(column.Cost * images[column.Index]);
        foreach (var row in Rows.Where(row => takes(row.Role)))
        {
            try
            {
                model.AddRow(
                    Original(row.Name),
                    row.Lower,
                    Expression.Sum(row.Terms.Select(term => term.Coefficient * images[term.Column])),
                    row.Upper
                );
            }
            catch (ArgumentException)
            {
                throw new ModelSyntaxException(row.Line, $"row {row.Name} has a side that no number meets");
            }
        }
        return model;
    }

    public static void SetBounds(DraftColumn column, double? lower, double? upper, int line)
    {
        if (lower >= Infinite || upper <= -Infinite)
            throw new ModelSyntaxException(line, $"column {column.Name} has a bound that no number meets");
        if (lower is { } least)
            column.Lower = AsLimit(least);
        if (upper is { } most)
            column.Upper = AsLimit(most);
    }

    public static double AsCoefficient(double value, int line) =>
        Math.Abs(value) < Infinite
            ? value
            : throw new ModelSyntaxException(
                line,
                Invariant($"the coefficient {value} is not below the limit of {Infinite:0e0}")
            );

    private string Original(string name) => originalNames.GetValueOrDefault(name, name);
}
