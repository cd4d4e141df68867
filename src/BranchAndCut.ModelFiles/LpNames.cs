using System.Text.RegularExpressions;

namespace BranchAndCut.ModelFiles;

/// <summary>
/// The LP format declares no columns, so any slip reads as a new one. This notes where each name stands, and in the end
/// refuses those that the whole file does not bear out.
/// </summary>
internal sealed partial class LpNames(ModelDraft draft)
{
    private readonly List<Token> firstUses = [],
        exponents = [];
    private readonly HashSet<DraftColumn> onlyOnRight = [];

    public DraftColumn Use(Token name, bool isOnRightSide = false)
    {
        var column = draft.FindOrAdd(name.Text);
        if (column.Index == firstUses.Count)
        {
            firstUses.Add(name);
            onlyOnRight.Add(column);
        }
        if (!isOnRightSide)
            onlyOnRight.Remove(column);
        return column;
    }

    /// <summary>A number among a sum's terms, such as 2e1, could also be 2 times the column e1.</summary>
    public void UseConstant(Token number)
    {
        if (number.Text.Contains('e', StringComparison.OrdinalIgnoreCase))
            exponents.Add(number);
    }

    public void Check()
    {
        foreach (var (name, column) in firstUses.Zip(draft.Columns))
        {
            if (FaultOf(column) is { } fault)
                throw new ModelSyntaxException(name.Line, $"{name} {fault}");
        }
        foreach (var number in exponents)
        {
            if (
                draft.Find(
                    number.Text[number.Text.IndexOf('e', StringComparison.OrdinalIgnoreCase)..].Split('+', '-')[0]
                ) is
                { } column
            )
                throw new ModelSyntaxException(
                    number.Line,
                    $"{number} may be a number or a multiple of the column {column.Name}; put a blank before the column, or write the number out"
                );
        }
        // x+y beside x-y or x+2y are sums of the same columns.
        var sums = firstUses
            .Where(name => Signed().IsMatch(name.Text))
            .GroupBy(name => string.Join(' ', PartsOf(name.Text)));
        if (
            sums.FirstOrDefault(same =>
                same.Key.Contains(' ') && same.Count() > 1 && same.Any(name => name.Text.Contains('+'))
            )
                is { } alike
            && !draft.IsFromProgram
        )
            throw new ModelSyntaxException(
                alike.First().Line,
                $"{alike.First()} looks like a sum; put blanks round its signs"
            );
    }

    private static IEnumerable<string> PartsOf(string name) =>
        name.Split('+', '-').Select(part => part.TrimStart(".0123456789".ToCharArray())).Where(part => part.Length > 0);

    private string? FaultOf(DraftColumn column)
    {
        string name = column.Name;
        bool isListed = column.IsInteger || (draft.IsFromProgram && (column.Lower ?? column.Upper) is not null);
        if (isListed)
            return null;
        if (NotANumber().IsMatch(name))
            return "is not a number, and no name for a column";
        if (Signed().IsMatch(name) && PartsOf(name).All(part => draft.Find(part) is not null))
            return "may be a name or a sum of other columns; put blanks round its signs, or rename it";
        if (onlyOnRight.Contains(column))
            return "stands only on right sides, so it is neither a number nor a column of the model";
        bool isFormula =
            Formula().IsMatch(name) || name.Count(letter => letter == '(') != name.Count(letter => letter == ')');
        // Such as kg/h, with a bound of its own and no column kg.
        bool isRate = (column.Lower ?? column.Upper) is not null && draft.Find(name.Split('/')[0]) is null;
        bool isCall = Function().Match(name) is { Success: true } call && draft.Find(call.Groups[1].Value) is not null;
        return isCall || (isFormula && !draft.IsFromProgram && !isRate)
            ? "looks like arithmetic, which the LP format does not have; multiply it out, or rename the column"
            : null;
    }

    [GeneratedRegex(@"^(?i:nan)(\(\w*\))?$")]
    private static partial Regex NotANumber();

    [GeneratedRegex(@"^[^\[]*[+-]")]
    private static partial Regex Signed();

    /// <summary>
    /// A leading bracket or percent sign, a sum of money, a division outside an index, or a typeset sign or power.
    /// </summary>
    [GeneratedRegex(@"^[()%]|^\p{Sc}[0-9]|^[^(\[]*/|[\p{Sm}\p{Pd}·²³-[|~+<>=\-]]")]
    private static partial Regex Formula();

    [GeneratedRegex(@"^(?i:abs|min|max|sqrt|exp|log|ln)\(([^,)]+)")]
    private static partial Regex Function();
}
