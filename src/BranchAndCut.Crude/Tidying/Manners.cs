using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Tidying;

/// <summary>
/// What an operator prefers among equal costs, as volumes that should be 0: the steps in a unit's feed and in a line's
/// rate, the periods by which an operation grows, and the distance from a start.
/// </summary>
internal sealed class Manners
{
    public const string Column = "manner";

    /// <summary>The weights beside a step in a unit's feed. Room is that of a spec's whole width.</summary>
    public const double Room = 0.5;
    private const double LineStep = 0.05,
        Growth = 0.2,
        FromStart = 2;

    private readonly List<Preference> wishes = [];
    private readonly Movements? start;
    private readonly int frozen;

    public Manners(CrudeModel crude, ReducedModel reduced, Movements moved, List<FlowColumn> columns)
    {
        var (network, settings) = (moved.Network, crude.Plan.Settings);
        (start, frozen) = (settings.Start is null ? null : new(network, settings.Start), settings.FreezeUntil);
        var flows = new Expression[crude.Lines.Count, crude.Periods + 1];
        for (int line = 0; line < crude.Lines.Count; line++)
        {
            for (int t = 1; t <= crude.Periods; t++)
            {
                flows[line, t] = reduced.Restate(crude.Lines[line].Flow[t]);
                if (start?.Volume(line, t) > 0)
                    Wish(flows[line, t] - start.Volume(line, t) / crude.VolumeUnit, FromStart);
                if (moved.Volume(line, t) > 0 && moved.Volume(line, t - 1) > 0)
                    Wish(flows[line, t] - flows[line, t - 1], LineStep);
            }
        }
        foreach (var unit in network.Instance.Units)
        {
            Expression? before = unit.InitialRate / crude.VolumeUnit;
            for (int t = 1; t <= crude.Periods; t++)
            {
                Expression feed = 0;
                network.LinesInto(unit.Name).ForEach(line => feed += flows[line, t]);
                UsualFeed = Math.Max(UsualFeed, moved.Inflow(unit.Name, t) / crude.VolumeUnit);
                if (before is { } last && !network.IsOut(unit.Name, t))
                    Wish(feed - last, 1);
                before = network.IsOut(unit.Name, t) ? null : feed;
            }
        }
        UsualFeed = UsualFeed > 0 ? UsualFeed : 1;
        foreach (var flow in columns.FindAll(flow => moved.Volume(flow.Line, flow.Period, flow.Parcel) == 0))
            Wish(Expression.Of(flow.Column), Growth);
    }

    /// <summary>A unit's rate, in the model's unit.</summary>
    public double UsualFeed { get; }

    /// <summary>What the control room has been told already stays.</summary>
    public bool MayShut(Clutter clutter) =>
        clutter.First > frozen && !clutter.Ever(t => start?.Volume(clutter.Line, t) > 0);

    public void AddTo(Model model, double price)
    {
        foreach (var (volume, weight) in wishes)
        {
            Expression above = model.AddColumn(new(Column, 0, double.PositiveInfinity)),
                below = model.AddColumn(new(Column, 0, double.PositiveInfinity));
            model.AddCost(price * weight * (above + below));
            model.AddRow(Column, 0, volume - above + below, 0);
        }
    }

    private void Wish(Expression volume, double weight)
    {
        if (!volume.Terms.IsEmpty)
            wishes.Add(new(volume, weight));
    }

    private sealed record Preference(Expression Volume, double Weight);
}
