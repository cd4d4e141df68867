using static BranchAndCut.Crude.Formulations.VesselTerms;

namespace BranchAndCut.Crude.Cuts;

/// <summary>Rules 1 and 2 on the vessel steps: they only rise, a stay is long enough, and vessels keep their order.</summary>
internal sealed class StayRows(CrudeModel crude) : CrudeFamily(crude)
{
    public override bool DefinesModel => true;

    public override void Separate(SeparationContext rows)
    {
        VesselTerms? previous = null;
        foreach (var vessel in Crude.Supply.Vessels)
        {
            var docked = vessel.HasDocked;
            var left = vessel.HasLeft;
            for (int t = 1; t <= Periods; t++)
            {
                Write(rows, docked[t - 1], docked[t]);
                Write(rows, left[t - 1], left[t]);
                Write(rows, left[t], At(docked, t - vessel.ShortestStay + 1));
                if (previous is not null)
                    Write(
                        rows,
                        docked[t],
                        Crude.Instance.Berths == 1 ? previous.HasLeft[t - 1] : previous.HasDocked[t]
                    );
            }
            previous = vessel;
        }
    }

    /// <summary>Leaves out the rows that a constant step makes true.</summary>
    private static void Write(SeparationContext rows, Expression lower, Expression upper)
    {
        if (!(lower.Terms.IsEmpty && lower.Constant == 0) && !(upper.Terms.IsEmpty && upper.Constant == 1))
            rows.Add(lower).Add(upper, -1).AtMost(0);
    }
}
