using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Problems;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// The lightest model of a plant's volumes: all of its rules are listed, but it has no specs and no margins
/// unless it is to keep those of linear blending.
/// </summary>
internal sealed class VolumeModel
{
    /// <summary>In a model of more columns, a tank receives only about when it did before.</summary>
    private const int MostOpenColumns = 25_000;

    private readonly Model model;
    private readonly Reducer reducer;

    public VolumeModel(Plan whole, Func<bool> shouldStop, bool hasQualities = false)
    {
        (Plant, HasQualities) = (whole.Network, hasQualities);
        var settings = new CrudeSettings
        {
            Blending = Blending.Linear,
            Start = whole.Settings.Start,
            FreezeUntil = whole.Settings.FreezeUntil,
            ChangeCost = whole.Settings.ChangeCost,
            Disabled = [.. Reformulations.All.Except([Reformulations.StartUpsForPairs]).Select(other => other.Name)],
        };
        var families = FamilyCatalog.All.Where(info =>
            info.Kind == FamilyKind.Defining && (hasQualities || !info.NeedsBlends)
        );
        Crude = new CrudeModel(
            new Plan(hasQualities ? Plant : new(WithoutQualities(Plant.Instance)), settings, [.. families]),
            shouldStop
        );
        model = CrudeProblem.Of(Crude).ToStaticModel(Crude.Plan.ForEngine);
        reducer = new Reducer(model);
        // The upper quartile ignores a few huge costs, and is 0 only if costs hardly matter.
        var sizes = new List<double>();
        for (int column = 0; column < model.Costs.Count; column++)
        {
            if (model.Costs[column] != 0)
                sizes.Add(Math.Abs(model.Costs[column]));
        }
        sizes.Sort();
        OrdinaryCost = sizes.Count == 0 ? 0 : sizes[sizes.Count * 3 / 4];
    }

    /// <summary>The plant with its qualities.</summary>
    public Network Plant { get; }
    public CrudeModel Crude { get; }
    public bool HasQualities { get; }
    public double OrdinaryCost { get; }

    /// <summary>One for all plug-ins of a solve, built when the first needs it.</summary>
    public static Lazy<VolumeModel> For(Plan plan, Func<bool> shouldStop) =>
        new(() => new VolumeModel(plan, shouldStop));

    /// <summary>The LP that keeps every choice of a schedule, or null if there is none.</summary>
    public ReducedModel? Around(Schedule schedule)
    {
        double[] point = Crude.PointOf(schedule);
        var fixings = Crude.Builder.Choices.ConvertAll(choice => Kept(choice.Column, point));
        foreach (var inflow in Crude.Stocks.Select(stock => stock.Inflow).Where(_ => point.Length > MostOpenColumns))
            ShutAwayFrom(t => inflow[t].ValueAt(point) > 0, t => inflow[t], fixings);
        return reducer.Reduce(fixings);
    }

    /// <summary>
    /// The model that keeps a point's choices outside some periods. Within them a run may begin or end a period
    /// earlier or later, and all else is open. For so many periods around them, the flows that there are may change.
    /// </summary>
    public ReducedModel? Around(double[] point, int first, int last, int reach)
    {
        bool IsOutside(int t, int margin = 0) => t < first - margin || t > last + margin;
        var fixings = Crude
            .Builder.Choices.Where(choice => IsOutside(choice.Period))
            .Select(choice => Kept(choice.Column, point))
            .ToList();
        foreach (var feeds in Crude.Units.SelectMany(group => group.Links).Select(link => link.Feeds))
        {
            double FeedsIn(int t) => feeds[Math.Clamp(t, 1, Crude.Periods)].ValueAt(point);
            for (int t = first; t <= last; t++)
            {
                if (feeds[t].Terms is [var term] && FeedsIn(t - 1) == FeedsIn(t) && FeedsIn(t) == FeedsIn(t + 1))
                    fixings.Add(Kept(term.Column, point));
            }
        }
        foreach (var line in Crude.Lines)
        {
            for (int t = 1; t <= Crude.Periods; t++)
            {
                foreach (var (column, _) in line.Flow[t].Terms)
                {
                    if (IsOutside(t, point[column] > 0 ? reach : 0))
                        fixings.Add(Kept(column, point));
                }
            }
        }
        return reducer.Reduce(fixings);
    }

    /// <summary>
    /// The LP that keeps a schedule's choices, but whose open valves may be shut. Its lines run only when they do there, or
    /// a period earlier or later.
    /// </summary>
    public ReducedModel? Within(Movements moved)
    {
        double[] point = Crude.PointOf(moved.Schedule);
        var fixings = new List<BoundChange>();
        bool[] isOpen = new bool[point.Length];
        Crude.Builder.Valves.ForEach(valve => isOpen[valve.Column] = point[valve.Column] > 0);
        foreach (var (column, _) in Crude.Builder.Choices)
        {
            if (!isOpen[column])
                fixings.Add(Kept(column, point));
        }
        foreach (var line in Crude.Lines.Where(line => !Plant.IsFeed(line.Index)))
            ShutAwayFrom(t => moved.Volume(line.Index, t) > 0, t => line.Flow[t], fixings);
        return reducer.Reduce(fixings);
    }

    /// <summary>Fixes a flow at 0 but in the periods in which it runs, and in their neighbours.</summary>
    private void ShutAwayFrom(Func<int, bool> runs, Func<int, Expression> flow, List<BoundChange> fixings)
    {
        bool Runs(int t) => t <= Crude.Periods && runs(t);
        for (int t = 1; t <= Crude.Periods; t++)
        {
            foreach (var term in Runs(t - 1) || Runs(t) || Runs(t + 1) ? [] : flow(t).Terms)
                fixings.Add(new(term.Column, 0, 0));
        }
    }

    private static BoundChange Kept(int column, double[] point) => new(column, point[column], point[column]);

    private static Instance WithoutQualities(Instance plant) =>
        plant.WithSpecs(_ => new Dictionary<string, Spec>()) with
        {
            Crudes = [.. plant.Crudes.Select(crude => crude with { Margin = 0 })],
        };
}
