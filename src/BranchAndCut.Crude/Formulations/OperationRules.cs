using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// Rule 24. With U(t) a line's binary, O(t) ≥ U(t) − U(t−1) is 1 where an operation begins. L(t) is what the operation
/// still lacks of its lot after t, and only one that goes on may lack anything:
///   L(t) ≥ L(t−1) + lot·O(t) − F(t) and L(t) ≤ (lot − least rate)·(U(t+1) − O(t+1)), for t &lt; T.
/// </summary>
internal static class OperationRules
{
    /// <summary>A lack below this, in the model's unit, is rounding.</summary>
    private const double Rounding = 1e-9;

    public static void Add(ModelBuilder builder, IReadOnlyList<LineTerms> lines)
    {
        foreach (var terms in lines)
        {
            if (terms.Line.VolumeCost != 0)
                builder.AddCost(terms.Line.VolumeCost * builder.VolumeUnit * Expression.Sum(terms.Flow));
            if (!terms.Line.CountsOperations)
                continue;
            var starts = builder.ByPeriod(t => StartOf(builder, terms, t));
            builder.AddCost(terms.Line.StartCost * Expression.Sum(starts));
            AddLots(builder, terms, starts);
        }
    }

    private static Expression StartOf(ModelBuilder builder, LineTerms terms, int t)
    {
        var (now, before) = (terms.InUse[t], terms.InUse[t - 1]);
        if (ModelBuilder.IsZero(now) || (t == 1 && terms.Line.Carried is not null))
            return 0;
        if (ModelBuilder.IsZero(before))
            return now;
        var start = builder.Indicator($"O_{terms.Index + 1}_{t}", w => w.Begins(terms.Index, t));
        builder.AtMost("operation begins", now - before, start);
        return start;
    }

    private static void AddLots(ModelBuilder builder, LineTerms terms, Expression[] starts)
    {
        // No operation that ends within the horizon carries more than this, so a larger lot forbids just the same.
        double reach = builder.Periods * Math.Max(terms.TopRate, terms.LeastRate),
            lot = Math.Min(builder.Scaled(terms.Line.MinLot), reach),
            opening = Math.Clamp(builder.Scaled(terms.Line.MinLot - terms.Line.Carried ?? 0), 0, reach),
            most = lot - terms.LeastRate;
        if (opening > Rounding)
            builder.AtMost("operation under way", 1, terms.InUse[1]);
        double LackAfter(Witness w, int t) =>
            t == 0 ? opening
            : !w.Runs(terms.Index, t) ? 0
            : Math.Max(
                0,
                (w.Begins(terms.Index, t) ? lot : LackAfter(w, t - 1)) - builder.Scaled(w.Moved.Volume(terms.Index, t))
            );

        Expression before = opening;
        for (int period = 1; period < builder.Periods && most > Rounding; period++)
        {
            int t = period;
            Expression lack = 0;
            if (!ModelBuilder.IsZero(terms.InUse[t]) && !ModelBuilder.IsZero(terms.InUse[t + 1]))
            {
                lack = builder.Continuous($"OL_{terms.Index + 1}_{t}", 0, most, w => LackAfter(w, t));
                builder.AtMost("operation goes on", lack, most * (terms.InUse[t + 1] - starts[t + 1]));
            }
            if (!ModelBuilder.IsZero(terms.InUse[t]))
                builder.AtMost("lot", before + lot * starts[t] - terms.Flow[t], lack);
            before = lack;
        }
    }
}
