using System.Text.RegularExpressions;
using System.Xml;
using BranchAndCut.Modeling;

namespace BranchAndCut.ModelFiles;

/// <summary>
/// Reads the solution files of other solvers: Gurobi's and MIPLIB's, SCIP's, CBC's, HiGHS's, and CPLEX's XML.
/// </summary>
internal static partial class SolutionText
{
    private readonly record struct Entry(int Line, string Name, string Value);

    public static bool IsSolutionPath(string path) => path.EndsWith(".sol", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// The value of each column. One that is not listed is 0, as most solvers leave those out. The advice ends the
    /// error for a column that the model lacks.
    /// </summary>
    public static double[] Read(string text, string source, Model model, string advice = "")
    {
        try
        {
            return ValuesOf(EntriesOf(text), model, advice);
        }
        catch (ModelSyntaxException error)
        {
            throw new InvalidInputException($"{source}: line {error.Line}: {error.Message}");
        }
        catch (XmlException error)
        {
            throw new InvalidInputException($"{source}: this is not valid XML: {error.Message}");
        }
    }

    private static List<Entry> EntriesOf(string text)
    {
        List<(int Number, string Text)> lines =
        [
            .. text.ReplaceLineEndings("\n")
                .Split('\n')
                .Select((line, index) => (index + 1, line.Trim()))
                .Where(line => line.Item2.Length > 0),
        ];
        if (lines.Count == 0)
            throw new ModelSyntaxException(1, "the file is empty");
        foreach (var (number, line) in lines.Take(4))
        {
            if (NoSolution().IsMatch(line))
                throw new ModelSyntaxException(number, $"the file holds no solution, as it says '{line}'");
        }
        return lines[0].Text.StartsWith('<') ? FromCplex(text.TrimStart())
            : lines[0].Text == "Model status" ? FromHighs(lines)
            : lines[0].Text.Contains(" - objective value", StringComparison.Ordinal) ? FromCbc(lines)
            : [.. lines.Where(line => !Heading().IsMatch(line.Text)).Select(line => Parse(line, NameAndValue()))];
    }

    private static Entry Parse((int Number, string Text) line, Regex form) =>
        form.Match(line.Text) is { Success: true, Groups: var parts }
            ? new(line.Number, parts["name"].Value, parts["value"].Value)
            : throw new ModelSyntaxException(line.Number, "expected a column's name and its value");

    /// <summary>Of several solutions, the first.</summary>
    private static List<Entry> FromCplex(string text)
    {
        using var xml = XmlReader.Create(new StringReader(text));
        var entries = new List<Entry>();
        while (xml.Read() && xml is not { NodeType: XmlNodeType.EndElement, Name: "variables" })
        {
            if (xml is { NodeType: XmlNodeType.Element, Name: "variable" })
                entries.Add(new(((IXmlLineInfo)xml).LineNumber, xml["name"] ?? "", xml["value"] ?? ""));
        }
        return entries.Count > 0 ? entries : throw new ModelSyntaxException(1, "the XML has no variable");
    }

    /// <summary>A negative count marks the sparse form, whose lines end in the column's index.</summary>
    private static List<Entry> FromHighs(List<(int Number, string Text)> lines)
    {
        int head = lines.FindIndex(line => line.Text.StartsWith("# Columns ", StringComparison.Ordinal));
        if (head < 0 || !int.TryParse(lines[head].Text.Split(' ')[^1], CultureInfo.InvariantCulture, out int count))
            throw new ModelSyntaxException(lines[^1].Number, "expected '# Columns' and their number");
        var values = lines
            .Skip(head + 1)
            .TakeWhile(line => !line.Text.StartsWith("# ", StringComparison.Ordinal))
            .ToList();
        return values.Count == Math.Abs((long)count)
            ? values.ConvertAll(line => Parse(line, count < 0 ? NameValueAndIndex() : NameAndValue()))
            : throw new ModelSyntaxException(
                lines[head].Number,
                Invariant($"{values.Count} values follow, not {Math.Abs((long)count)}")
            );
    }

    /// <summary>If it lists the rows too, they come first, and the numbers then start again.</summary>
    private static List<Entry> FromCbc(List<(int Number, string Text)> lines)
    {
        int first = lines.FindLastIndex(line =>
            line.Text.TrimStart('*', ' ').StartsWith("0 ", StringComparison.Ordinal)
        );
        return [.. lines.Skip(Math.Max(1, first)).Select(line => Parse(line, CbcLine()))];
    }

    private static double[] ValuesOf(List<Entry> entries, Model model, string advice)
    {
        var columns = ColumnsByName(model);
        double?[] values = new double?[model.Columns.Count];
        foreach (var (line, name, text) in entries)
        {
            if (
                !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !double.IsFinite(value)
            )
                throw new ModelSyntaxException(line, $"'{text}' is not a finite number");
            if (columns.TryGetValue(name, out int column))
                values[column] = values[column] is null
                    ? value
                    : throw new ModelSyntaxException(line, $"'{name}' has a value already");
            else if (!(value == 1 && name.StartsWith(ModelText.Constant, StringComparison.Ordinal)))
                throw new ModelSyntaxException(line, $"the model has no column '{name}'{advice}");
        }
        return Array.ConvertAll(values, value => value ?? 0);
    }

    /// <summary>A column also answers to the names under which we write it.</summary>
    private static Dictionary<string, int> ColumnsByName(Model model)
    {
        string[] own = [.. model.Columns.Select(column => column.Name)];
        var columns = new Dictionary<string, int>();
        foreach (
            string[] names in (string[][])
                [own, new FileNames(forLp: false).Assign(own), new FileNames(forLp: true).Assign(own)]
        )
        {
            foreach (var (column, name) in names.Index())
                columns.TryAdd(name, column);
        }
        return columns;
    }

    [GeneratedRegex(
        @"^(=infeas=|no solution available|None$|(Integer i|I)nfeasible - |Unbounded - |.*no integer solution)"
    )]
    private static partial Regex NoSolution();

    [GeneratedRegex("^(#|=obj=|solution status:|objective value:)")]
    private static partial Regex Heading();

    [GeneratedRegex(@"^(?<name>.+?)\s+(?<value>[^\s(]+)(\s+\(obj:[^)]*\))?$")]
    private static partial Regex NameAndValue();

    [GeneratedRegex(@"^(?<name>.+?)\s+(?<value>\S+)\s+\d+$")]
    private static partial Regex NameValueAndIndex();

    [GeneratedRegex(@"^(\*\*\s*)?\d+\s+(?<name>\S+)\s+(?<value>\S+)(\s+\S+)?$")]
    private static partial Regex CbcLine();
}
