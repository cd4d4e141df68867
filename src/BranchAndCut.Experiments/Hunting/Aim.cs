using BranchAndCut.Branching;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Problems;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Highs;
using BranchAndCut.Modeling;
using BranchAndCut.Plugins;
using BranchAndCut.Search;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>
/// Finds schedules of one plant on which a family's rows are tight, or broken. It picks a row, and maximises its
/// violation by a small search of the plant's rules alone. The family is separated at each node, which gives further
/// rows to pick, but none of them enters an LP.
/// </summary>
internal sealed class Aim(CrudeModel crude, ISeparator? family, Random random)
    : ISeparator,
        ICutSelector,
        IBranchingRule
{
    /// <summary>Many short searches find more than a few long ones, as most rows are valid.</summary>
    private const int Rows = 3,
        Nodes = 5;

    private readonly Model rules = RulesOf(crude);
    private readonly HashSet<long> seen = [];

    /// <summary>
    /// The rows that are left, by their kinds of columns, so that a rare form is picked as often as any.
    /// </summary>
    private readonly SortedDictionary<string, List<Row>> forms = new(StringComparer.Ordinal);
    private HashSet<int> targetColumns = [];

    public string Name => "aim";

    public bool CanList => false;

    /// <summary>
    /// The first has random costs. They are of the linear model, so they may miss a spec under true mixing.
    /// </summary>
    public IEnumerable<Schedule> Schedules(CancellationToken cancellation)
    {
        var result = Maximise(RandomGains(), cancellation);
        for (int shot = 0; result.Status != SearchStatus.Infeasible; shot++)
        {
            if (result.Solution is { } solution)
                yield return ScheduleReader.Read(crude, [.. solution]);
            if (shot == Rows || PickRow() is not { } target)
                break;
            targetColumns = [.. target.Terms.ToArray().Select(term => term.Column)];
            result = Maximise(Excess(target), cancellation);
        }
    }

    public void Separate(SeparationContext rows)
    {
        try
        {
            family?.Separate(rows);
        }
        catch (Exception error) when (PluginException.Blames(error, () => rows.ShouldStop))
        {
            throw new PluginException(family!, error);
        }
    }

    public void Select(CutCandidates candidates)
    {
        for (int i = 0; i < candidates.Count; i++)
        {
            if (!candidates.IsLocal(i))
                Note(candidates.ToRow(i));
        }
    }

    /// <summary>The row's own columns first, as it is their fractions that let an LP break a valid row.</summary>
    public int Select(BranchingContext node) =>
        node
            .Fractional.ToArray()
            .MaxBy(column =>
                (targetColumns.Contains(column), Math.Abs(node.Point[column] - Math.Round(node.Point[column])))
            );

    private static Model RulesOf(CrudeModel crude)
    {
        var problem = CrudeProblem.Of(crude);
        var cutsOff = crude
            .Plan.Families.Where(info => info.Kind != FamilyKind.Defining)
            .ToDictionary(info => info.Name, _ => new FamilySettings { Mode = SeparationMode.Off });
        return problem.ToStaticModel(new() { Families = cutsOff });
    }

    private void Note(Row row)
    {
        if (!seen.Add(CutPool.Hash(row.Terms, row.Lower, row.Upper)))
            return;
        var kinds = row.Terms.ToArray().Select(term => crude.Model.Columns[term.Column].Name.Split('_')[0]);
        string form = string.Join(' ', kinds.Distinct().Order(StringComparer.Ordinal));
        forms.TryAdd(form, []);
        forms[form].Add(row);
    }

    /// <summary>The shorter of two, as fewer things must come together to break it.</summary>
    private Row? PickRow()
    {
        if (forms.Values.Where(form => form.Count > 0).ToList() is not { Count: > 0 } left)
            return null;
        var form = random.Pick(left);
        var row = ((Row[])[random.Pick(form), random.Pick(form)]).MinBy(each => each.Terms.Length)!;
        form.Remove(row);
        return row;
    }

    /// <summary>They lean towards moving crude, and against choices that move none.</summary>
    private Expression RandomGains() =>
        Expression.Sum(
            rules.Columns.Select(
                (column, index) => ((column.IsInteger ? 0.3 : 0.6) - random.NextDouble()) * Expression.Of(index)
            )
        );

    private Expression Excess(Row row) =>
        (double.IsInfinity(row.Lower) || (double.IsFinite(row.Upper) && random.Chance(0.5)) ? 1 : -1)
        * new Expression(row.Terms.ToArray(), 0);

    private SearchResult Maximise(Expression gain, CancellationToken cancellation)
    {
        var model = rules.With([], keepObjective: false);
        model.AddCost(-1 * gain);
        var problem = new Problem(model) { GeneralCuts = SeparationMode.Off, Plugins = { () => this } };
        var result = new Solver(HighsLp.CreateUnscaled).Solve(
            problem,
            new()
            {
                NodeLimit = Nodes,
                Gap = 1,
                Seed = random.Next(),
                Disabled = ["rounding"],
            },
            cancellation
        );
        return result.Failure is { } failure ? throw new InvalidInputException(failure) : result;
    }
}
