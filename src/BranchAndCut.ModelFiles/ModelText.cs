using System.Text;
using BranchAndCut.Modeling;

namespace BranchAndCut.ModelFiles;

/// <summary>The equation Linear = First·Second, which a file can hold and a linear model cannot.</summary>
internal sealed record ProductRow(string Name, Expression Linear, Expression First, Expression Second);

/// <summary>
/// A row with one side, or an equation, as both formats can state it exactly. Its kind is L, G or E.
/// </summary>
internal sealed record TextRow(string Name, char Kind, double Side, Term[] Terms)
{
    public double? Range { get; init; }
    public List<(int First, int Second, double Coefficient)> Products { get; init; } = [];
}

/// <summary>A column under the name that it has in a file.</summary>
internal sealed record TextColumn(string Name, double Lower, double Upper, bool IsInteger, double Cost)
{
    /// <summary>The distance within which the search takes a bound for whole.</summary>
    private const double Whole = 1e-6;

    /// <summary>GLPK refuses an integer column whose bounds are not whole.</summary>
    public static TextColumn Of(Column column, string name, double cost) =>
        column.IsInteger
            ? new(name, Math.Ceiling(column.Lower - Whole), Math.Floor(column.Upper + Whole), true, cost)
            : new(name, column.Lower, column.Upper, false, cost);
}

/// <summary>A model with names and rows that suit a file, and what the writers of both formats share.</summary>
internal sealed class ModelText
{
    public const string Signature = "Written by crudecut",
        Constant = "constant",
        ConstantMark = "crudecut-constant ";

    private readonly bool forLp;

    public ModelText(Model model, bool forLp, IEnumerable<string> comments, IReadOnlyList<ProductRow> products)
    {
        this.forLp = forLp;
        Maximizes = model.Maximizes;
        var names = new FileNames(forLp);
        string[] columnNames = names.Assign([.. model.Columns.Select(column => column.Name)]);
        Columns =
        [
            .. model.Columns.Select((column, index) => TextColumn.Of(column, columnNames[index], model.Costs[index])),
        ];
        string[] rowNames = names.Assign([.. model.Rows.Select(row => row.Name), .. products.Select(row => row.Name)]);
        Objective = names.Fresh("obj");
        Comments = [Signature, .. comments.Select(comment => comment.ReplaceLineEndings(" ")), .. names.Aliases];
        // Readers drop a bare constant, refuse it or turn its sign. All of them take a column that is fixed at 1.
        if (model.CostOffset != 0 || Columns.Count == 0)
        {
            Columns.Add(new(names.Fresh(Constant), 1, 1, false, model.CostOffset));
            Comments.Add(ConstantMark + Columns[^1].Name);
        }
        foreach (var (row, name) in model.Rows.Zip(rowNames))
            AddRow(row, name, names);
        foreach (var (row, name) in products.Zip(rowNames.Skip(model.Rows.Count)))
            Rows.Add(Expanded(row, name));
    }

    public bool Maximizes { get; }

    public List<TextColumn> Columns { get; }
    public string Objective { get; }
    public List<TextRow> Rows { get; } = [];
    public List<string> Comments { get; }

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Number(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);

    public static StreamWriter Open(Stream output) =>
        new(output, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };

    public void WriteTo(Stream output)
    {
        if (forLp)
            LpWriter.Write(this, output);
        else
            MpsWriter.Write(this, output);
    }

    private static TextRow Expanded(ProductRow row, string name)
    {
        var linear =
            row.Linear - row.First.Constant * (row.Second - row.Second.Constant) - row.Second.Constant * row.First;
        var terms = linear
            .Terms.ToArray()
            .GroupBy(term => term.Column, term => term.Coefficient)
            .Select(like => new Term(like.Key, like.Sum()));
        var pairs =
            from first in row.First.Terms.ToArray()
            from second in row.Second.Terms.ToArray()
            group -first.Coefficient * second.Coefficient by (First: first.Column, Second: second.Column) into like
            select (like.Key.First, like.Key.Second, Coefficient: like.Sum());
        return new(name, 'E', -linear.Constant, [.. terms.Where(term => term.Coefficient != 0)])
        {
            Products = [.. pairs.Where(pair => pair.Coefficient != 0)],
        };
    }

    /// <summary>
    /// A range becomes two rows in the LP format, where few readers take one, and wherever its width would round.
    /// </summary>
    private void AddRow(Row row, string name, FileNames names)
    {
        Term[] terms = row.Terms.ToArray();
        bool hasLower = double.IsFinite(row.Lower),
            hasUpper = double.IsFinite(row.Upper);
        double width = row.Upper - row.Lower;
        if (width == 0)
            Rows.Add(new(name, 'E', row.Lower, terms));
        else if (hasLower && hasUpper && !forLp && width > 0 && row.Lower + width == row.Upper)
            Rows.Add(new(name, 'G', row.Lower, terms) { Range = width });
        else
        {
            if (hasLower)
                Rows.Add(new(name, 'G', row.Lower, terms));
            if (hasUpper)
                Rows.Add(new(hasLower ? names.Fresh(name + "_upper") : name, 'L', row.Upper, terms));
        }
    }
}
