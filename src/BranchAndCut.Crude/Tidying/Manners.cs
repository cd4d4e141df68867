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

    private readonly List<(Expression Volume, double Weight)> wishes = [];
    private readonly Movements? start;
    private readonly int frozen;

    public Manners(CrudeModel crude, ReducedModel reduced, Movements moved, IEnumerable<int> idleFlows)
    {
        var (network, settings) = (moved.Network, crude.Plan.Settings);
        (start, frozen) = (settings.Start is null ? null : new(network, settings.Start), settings.FreezeUntil);
        var flows = new List<Expression[]>();
        foreach (var line in crude.Lines)
        {
            flows.Add([.. line.Flow.Select(reduced.Restate)]);
            for (int t = 1; t <= crude.Periods; t++)
            {
                var flow = flows[^1][t];

                if (start?.Volume(line.Index, t) > 0)
                    Wish(flow - start.Volume(line.Index, t) / crude.VolumeUnit, FromStart);
                if (moved.Volume(line.Index, t) > 0 && moved.Volume(line.Index, t - 1) > 0)
                    Wish(flow - flows[^1][t - 1], LineStep);
            }
        }
        foreach (var unit in network.Instance.Units)
        {
            Expression Feed(int t) => Expression.Sum(network.LinesInto(unit.Name).Select(line => flows[line][t]));
            if (unit.InitialRate is { } rate)
                Wish(Feed(1) - rate / crude.VolumeUnit, 1);
            for (int t = 2; t <= crude.Periods; t++)
            {
                UsualFeed = Math.Max(UsualFeed, moved.Inflow(unit.Name, t) / crude.VolumeUnit);
                if (!network.IsOut(unit.Name, t - 1) && !network.IsOut(unit.Name, t))
                    Wish(Feed(t) - Feed(t - 1), 1);
            }
        }
        UsualFeed = UsualFeed > 0 ? UsualFeed : 1;
        foreach (int column in idleFlows)
            Wish(Expression.Of(column), Growth);
    }

    /// <summary>A unit's rate, in the model's unit.</summary>
    public double UsualFeed { get; }

    /// <summary>What the control room has been told already stays.</summary>
    public bool MayShut(Clutter clutter) =>
        clutter.First > frozen && !clutter.Periods.Any(t => start?.Volume(clutter.Line, t) > 0);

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
            wishes.Add((volume, weight));
    }
}
