using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>Rules 3 and 18: a vessel unloads in full, within its rate, parcel after parcel.</summary>
internal static class Cargoes
{
    public static void Add(ModelBuilder builder, VesselTerms terms)
    {
        var vessel = terms.Vessel;
        foreach (var line in terms.Lines)
            line.WithFlow(builder, terms.Open);
        terms.Unloaded = builder.Total(terms.Lines, line => line.Flow);
        if (vessel.Parcels.Count > 1)
            AddParcels(builder, terms);
        else
            builder.Equal("whole cargo", Expression.Sum(terms.Unloaded), terms.Volume);

        for (int t = 1; t <= builder.Periods && vessel.MaxRate is not null; t++)
            builder.AtMost("vessel rate", terms.Unloaded[t], terms.TopRate * terms.Open[t]);
        if (!(vessel.MaxTanks < terms.Lines.Count))
            return;
        var tanks = builder.Total(terms.Lines, line => line.InUse);
        for (int t = 1; t <= builder.Periods; t++)
        {
            if (!tanks[t].Terms.IsEmpty)
                builder.AtMost("tanks a vessel", tanks[t], vessel.MaxTanks.Value * terms.Open[t]);
        }
    }

    /// <summary>
    /// With X(p,t) what is left of parcel p after t, and P(p,t) the step "p has ended by t": X(p,t) ≤ volume(p)·(1 −
    /// P(p,t)), and the next parcel is whole until then: X(p+1,t) ≥ volume(p+1)·(1 − P(p,t)).
    /// </summary>
    private static void AddParcels(ModelBuilder builder, VesselTerms terms)
    {
        var parcels = Enumerable
            .Range(0, terms.Vessel.Parcels.Count)
            .Where(parcel => terms.Vessel.Parcels[parcel].Volume > 0)
            .ToList();
        Expression[]? earlierEnded = null;
        foreach (int parcel in parcels)
        {
            string name = $"{terms.Index + 1}_{parcel + 1}";
            double whole = terms.Vessel.Parcels[parcel].Volume,
                volume = builder.Scaled(whole);
            var unloaded = builder.Total(terms.Lines, line => line.Parcels[parcel]);
            var ended = new Expression[builder.Periods + 1];
            Expression left = volume;
            for (int period = 1; period <= builder.Periods; period++)
            {
                int t = period;
                if (terms.Unloaded[t].Terms.IsEmpty)
                    continue;
                double Left(Witness w) =>
                    whole
                    - w.Moved.Schedule.Flows.Where(flow =>
                            flow.From == terms.Vessel.Name && flow.Parcel == parcel + 1 && flow.Period <= t
                        )
                        .Sum(flow => flow.Volume);
                var before = left;
                left = builder.Volume($"X_{name}_{t}", 0, volume, Left);
                builder.Equal("parcel", left, before - unloaded[t]);
                if (earlierEnded is not null)
                    builder.AtMost("parcel waits", volume * (1 - earlierEnded[t]), left);
                ended[t] =
                    parcel == parcels[^1]
                        ? terms.HasLeft(t)
                        : builder.Binary($"P_{name}", t, Priorities.Valve, w => !w.Flows(Left(w) / 2));
                builder.AtMost("parcel ended", left, volume * (1 - ended[t]));
                if (parcel != parcels[^1])
                    builder.AtMost("parcel ends first", terms.HasLeft(t), ended[t]);
            }
            builder.Equal("whole parcel", left, 0);
            earlierEnded = ended;
        }
    }
}
