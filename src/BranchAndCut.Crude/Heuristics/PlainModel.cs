using BranchAndCut.Crude.Families;
using BranchAndCut.Crude.Families.Ours;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Problems;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// The lightest model of a plant, with all of its rules listed. Heuristics fix most of it, and solve the rest.
/// </summary>
internal sealed class PlainModel
{
    private PlainModel(Plan whole, Func<bool> shouldStop)
    {
        var settings = new CrudeSettings
        {
            Blending = whole.Blending,
            Start = whole.Settings.Start,
            FreezeUntil = whole.Settings.FreezeUntil,
            Disabled = [Reformulations.MergedUnits.Name, Reformulations.StockByState.Name, Reformulations.Counts.Name],
        };
        FamilyInfo[] cuts = [VesselStepCuts.Info, StorageStockCuts.Info, ReceivingCuts.Info];
        var families = FamilyCatalog.All.Where(info =>
            (info.Kind == FamilyKind.Defining && !info.NeedsBlends) || cuts.Contains(info)
        );
        Crude = new CrudeModel(new Plan(whole.Network, settings, [.. families]), shouldStop);
        Model = CrudeProblem.Of(Crude).ToStaticModel(Crude.Plan.ForEngine);
        Reducer = new Reducer(Model);
    }

    public CrudeModel Crude { get; }
    public Model Model { get; }
    public Reducer Reducer { get; }

    /// <summary>One for all plug-ins of a solve, built when the first needs it.</summary>
    public static Lazy<PlainModel> For(Plan plan, Func<bool> shouldStop) => new(() => new PlainModel(plan, shouldStop));

    /// <summary>Bounds that keep every integer choice of a schedule.</summary>
    public List<BoundChange> Choices(Schedule schedule)
    {
        double[] point = Crude.PointOf(schedule);
        var fixings = new List<BoundChange>();
        for (int column = 0; column < point.Length; column++)
        {
            if (Model.Columns[column].IsInteger)
                fixings.Add(new(column, point[column], point[column]));
        }
        return fixings;
    }
}
