using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// A line in the model. Volumes are in <see cref="CrudeModel.VolumeUnit"/>, and lists are indexed by period, from
/// 1.
/// </summary>
public sealed class LineTerms
{
    internal LineTerms(ModelBuilder builder, int index)
    {
        Index = index;
        Line = builder.Instance.Lines[index];
        LeastRate = builder.Scaled(builder.Sizes.LeastRate(index));
        TopRate = builder.Scaled(builder.Sizes.TopRate(index));
    }

    /// <summary>The line, in the instance's own units.</summary>
    public Line Line { get; }

    /// <summary>The least that it carries when in use.</summary>
    public double LeastRate { get; }

    /// <summary>The most that it can carry.</summary>
    public double TopRate { get; }

    /// <summary>What it carries. Empty for a feed line whose tank has one column for all of its feed.</summary>
    public IReadOnlyList<Expression> Flow { get; private set; } = [];

    internal int Index { get; }

    /// <summary>From a vessel: the flow of each parcel, or of the one cargo.</summary>
    internal List<Expression[]> Parcels { get; } = [];

    /// <summary>The binary of rule 6, where the line has a least rate or its use is counted.</summary>
    internal Expression[] InUse { get; private set; } = [];

    /// <summary>Rules 6 and 21 for a line between tanks, or from a vessel that is open as given.</summary>
    internal LineTerms WithFlow(ModelBuilder builder, IReadOnlyList<Expression>? isOpen = null)
    {
        if (Flow.Count > 0)
            return this;
        var vessel = builder.Network.VesselNamed(Line.From);
        bool isCounted = Line.MinRate > 0 || vessel?.MaxTanks < builder.Network.LinesOutOf(Line.From).Count;
        for (int parcel = 0; parcel < Math.Max(1, vessel?.Parcels.Count ?? 0); parcel++)
            Parcels.Add(new Expression[builder.Periods + 1]);
        InUse = new Expression[builder.Periods + 1];
        Flow = builder.ByPeriod(t =>
        {
            if (builder.Network.IsShut(Index, t) || (isOpen is not null && ModelBuilder.IsZero(isOpen[t])))
                return 0;
            Expression flow = 0;
            for (int parcel = 0; parcel < Parcels.Count; parcel++)
                flow += Parcels[parcel][t] = ParcelFlow(builder, vessel, parcel, t);
            if (!isCounted || flow.Terms.IsEmpty)
                return flow;
            InUse[t] = builder.Valve($"U_{Index + 1}", t, [Index]);
            if (Line.MinRate > 0)
                builder.AtMost("least rate", LeastRate * InUse[t], flow);
            builder.AtMost("line in use", flow, TopRate * InUse[t]);
            return flow;
        });
        return this;
    }

    /// <summary>Rule 8 for a feed line with a column of its own.</summary>
    internal LineTerms WithFeed(ModelBuilder builder, IReadOnlyList<Expression> feeds)
    {
        Flow = builder.ByPeriod(t =>
        {
            if (ModelBuilder.IsZero(feeds[t]) || builder.Network.IsShut(Index, t))
                return 0;
            double top = builder.Scaled(builder.Sizes.TopRateIn(Index, t));
            var flow = builder.Volume($"F_{Index + 1}_{t}", 0, top, w => w.Moved.Volume(Index, t));
            builder.AtMost("least feed", builder.Scaled(builder.Sizes.LeastRateIn(Index, t)) * feeds[t], flow);
            builder.AtMost("top feed", flow, top * feeds[t]);
            return flow;
        });
        return this;
    }

    private Expression ParcelFlow(ModelBuilder builder, Vessel? vessel, int parcel, int t)
    {
        if (vessel is { Parcels.Count: > 0 } && !builder.Network.Admits(Line.To, vessel.Parcels[parcel]))
            return 0;
        return Parcels.Count == 1
            ? builder.Volume($"F_{Index + 1}_{t}", 0, TopRate, w => w.Moved.Volume(Index, t))
            : builder.Volume(
                $"FP_{Index + 1}_{parcel + 1}_{t}",
                0,
                Math.Min(TopRate, builder.Scaled(vessel!.Parcels[parcel].Volume)),
                w => w.Parcel(Index, parcel, t)
            );
    }
}
