using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// The cost of leaving a start. A line with a least rate has its binary already. Any other gets one: KO(t) with
/// F(t) ≤ top·KO(t) where it was shut, and KK(t) with F(t) ≥ least·KK(t) where it was open.
/// </summary>
internal static class ChangeCharges
{
    public static void Add(CrudeModel crude, Stability stability)
    {
        var feeds = crude.Units.SelectMany(group => group.Links).ToDictionary(link => link.Line, link => link.Feeds);
        foreach (var line in crude.Lines)
        {
            var inUse = feeds.GetValueOrDefault(line) ?? line.InUse;
            for (int t = 1; t <= crude.Periods; t++)
            {
                if (stability.Reaches(t))
                    crude.Builder.AddCost(stability.Price * Changed(crude.Builder, stability, line, inUse[t], t));
            }
        }
    }

    private static Expression Changed(
        ModelBuilder builder,
        Stability stability,
        LineTerms line,
        Expression inUse,
        int t
    )
    {
        var (index, flow) = (line.Index, line.Flow[t]);
        if (ModelBuilder.IsZero(flow))
            return stability.IsChanged(index, t, 0) ? 1 : 0;
        if (!stability.WasOpen(index, t))
        {
            if (stability.HasLeastRate(index, t))
                return inUse;
            var opens = builder.Valve($"KO_{index + 1}", t, [index]);
            builder.AtMost("line opens", flow, line.TopRate * opens);
            return opens;
        }
        if (stability.ToKeep(index, t) == 0)
            return 0;
        if (stability.HasLeastRate(index, t))
            return 1 - inUse;
        var kept = builder.Binary($"KK_{index + 1}", t, Priorities.Valve, w =>
            !stability.IsChanged(index, t, w.Moved.Volume(index, t))
        );
        builder.AtMost("line is kept", builder.Scaled(stability.ToKeep(index, t)) * kept, flow);
        return 1 - kept;
    }
}
