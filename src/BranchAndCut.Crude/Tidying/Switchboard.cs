using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Tidying;

/// <summary>States which lines run, and how much at the least, as bounds on a reduced model's columns.</summary>
internal sealed class Switchboard
{
    /// <summary>What is to be no sliver stays this multiple of one.</summary>
    private const double Clearly = 1.05;

    private readonly Dictionary<(int Line, int? Parcel, int Period), int> flows = [];
    private readonly List<(int Column, int Period, IReadOnlyList<int> Lines)> valves = [];
    private readonly CrudeModel crude;
    private readonly Model model;

    public Switchboard(CrudeModel crude, ReducedModel reduced)
    {
        (this.crude, model) = (crude, reduced.Model);
        foreach (var line in crude.Lines)
        {
            int parcels = crude.Network.VesselNamed(line.Line.From)?.Parcels.Count ?? 0;
            for (int parcel = 0; parcel < Math.Max(1, parcels); parcel++)
            {
                for (int t = 1; t <= crude.Periods; t++)
                {
                    if (reduced.Restate(parcels == 0 ? line.Flow[t] : line.Parcels[parcel][t]).Terms is [var term])
                        flows[(line.Index, parcels == 0 ? null : parcel + 1, t)] = term.Column;
                }
            }
        }
        foreach (var (column, period, lines) in crude.Builder.Valves)
        {
            if (reduced.Restate(Expression.Of(column)).Terms is [var term])
                valves.Add((term.Column, period, lines));
        }
    }

    /// <summary>The columns of the flows that a schedule does not use.</summary>
    public IEnumerable<int> IdleIn(Movements moved) =>
        flows
            .Where(flow => moved.Volume(flow.Key.Line, flow.Key.Period, flow.Key.Parcel) == 0)
            .Select(flow => flow.Value);

    /// <summary>A schedule's lines without some. The others may run so many periods earlier or later too.</summary>
    public List<BoundChange> Like(Movements moved, int leeway, Clutter? shut = null)
    {
        var bounds = new List<BoundChange>();
        bool IsShut(int line, int? parcel, int t) => shut?.Covers(line, parcel, t) == true;
        foreach (var ((line, parcel, t), column) in flows)
        {
            bool Runs(int at) => at <= crude.Periods && moved.Volume(line, at, parcel) > 0 && !IsShut(line, parcel, at);
            if (IsShut(line, parcel, t) || !(Runs(t - leeway) || Runs(t) || Runs(t + leeway)))
                bounds.Add(new(column, 0, 0));
        }
        foreach (var (column, t, lines) in valves)
        {
            int value = lines.Any(line => moved.FlowsOn(line, t).Any(flow => !IsShut(line, flow.Parcel, t))) ? 1 : 0;
            bounds.Add(new(column, value, value));
        }
        return bounds;
    }

    /// <summary>Holds its flows, in their proportions, above a sliver; or unless it is to be raised, where they are.</summary>
    public IEnumerable<BoundChange> NoSliver(Movements moved, Clutter clutter, bool raises)
    {
        double multiple = Math.Min(Clearly * clutter.Worthwhile / clutter.Volume, raises ? double.PositiveInfinity : 1);
        foreach (int t in clutter.Periods)
        {
            double least = multiple * moved.Volume(clutter.Line, t, clutter.Parcel) / crude.VolumeUnit;
            if (flows.TryGetValue((clutter.Line, clutter.Parcel, t), out int column))
                yield return new(column, Math.Min(least, model.Columns[column].Upper), double.PositiveInfinity);
        }
    }
}
