using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Heuristics;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Tidying;

/// <summary>Tells an LP which lines run, and how much they carry at the least.</summary>
internal sealed class Switchboard
{
    /// <summary>What is to be no sliver stays this multiple of one.</summary>
    private const double Clearly = 1.05;

    private readonly List<Valve> valves = [];
    private readonly CrudeModel crude;
    private readonly VolumeLp lp;

    public Switchboard(CrudeModel crude, ReducedModel reduced, VolumeLp lp)
    {
        (this.crude, this.lp) = (crude, lp);
        foreach (var line in crude.Lines)
        {
            int parcels = crude.Network.VesselNamed(line.Line.From)?.Parcels.Count ?? 0;
            for (int parcel = 0; parcel < Math.Max(1, parcels); parcel++)
            {
                for (int t = 1; t <= crude.Periods; t++)
                {
                    if (reduced.Restate(parcels == 0 ? line.Flow[t] : line.Parcels[parcel][t]).Terms is [var term])
                        Flows.Add(new(term.Column, line.Index, parcels == 0 ? null : parcel + 1, t));
                }
            }
        }
        foreach (var valve in crude.Builder.Valves)
        {
            if (reduced.Restate(Expression.Of(valve.Column)).Terms is [var term])
                valves.Add(valve with { Column = term.Column });
        }
    }

    /// <summary>The flows that the LP can change.</summary>
    public List<FlowColumn> Flows { get; } = [];

    /// <summary>
    /// Begins anew with a schedule's lines, without some. The others may run so many periods earlier or later too.
    /// </summary>
    public void SetLike(Movements moved, int leeway, Clutter? shut = null)
    {
        lp.Widen();
        bool IsShut(int line, int? parcel, int t) => shut?.Covers(line, parcel, t) == true;
        foreach (var (column, line, parcel, t) in Flows)
        {
            bool Runs(int at) => at <= crude.Periods && moved.Volume(line, at, parcel) > 0 && !IsShut(line, parcel, at);
            if (IsShut(line, parcel, t) || !(Runs(t - leeway) || Runs(t) || Runs(t + leeway)))
                lp.Narrow(column, 0, 0);
        }
        foreach (var (column, t, lines) in valves)
        {
            int value = 0;
            for (int i = 0; i < lines.Count && value == 0; i++)
                value = moved.FlowsOn(lines[i], t).Any(flow => !IsShut(lines[i], flow.Parcel, t)) ? 1 : 0;
            lp.Narrow(column, value, value);
        }
    }

    /// <summary>
    /// Holds its flows, in their proportions, above a sliver; or unless it is to be raised, where they are.
    /// </summary>
    public void AllowNoSliver(Movements moved, Clutter clutter, bool raises)
    {
        double multiple = Math.Min(Clearly * clutter.Worthwhile / clutter.Volume, raises ? double.PositiveInfinity : 1);
        foreach (
            var (column, line, parcel, t) in Flows.FindAll(flow => clutter.Covers(flow.Line, flow.Parcel, flow.Period))
        )
            lp.Narrow(
                column,
                Math.Min(multiple * moved.Volume(line, t, parcel) / crude.VolumeUnit, lp.UpperOf(column)),
                double.PositiveInfinity
            );
    }
}

/// <summary>The column of a line's flow in a period, and from a vessel with parcels of one of those.</summary>
internal sealed record FlowColumn(int Column, int Line, int? Parcel, int Period);
