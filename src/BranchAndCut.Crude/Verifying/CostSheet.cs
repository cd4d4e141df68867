using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>A schedule's cost, from the instance's figures.</summary>
internal static class CostSheet
{
    public static Costs Of(Ledger books, Lots lots, Blending blending)
    {
        var instance = books.Instance;
        double unloading = 0,
            waiting = 0,
            demurrage = 0,
            inventory = 0,
            changeover = 0;
        foreach (var vessel in instance.Vessels)
        {
            var stay = books.StayOf(vessel);
            unloading += vessel.UnloadingCost * (stay.Last - (double)stay.First + 1);
            waiting += vessel.WaitingCost * (stay.First - (double)vessel.Arrival);
            demurrage += vessel.DemurrageCost * Math.Max(0, stay.Last - (double)(vessel.FreeUntil ?? 0));
        }
        foreach (var tank in instance.Tanks)
        {
            double[] levels = books.Levels(tank.Name);
            // The rounding left in an empty tank must not be charged at a huge cost.
            double Held(int t) =>
                Math.Abs(levels[t] - tank.Min) <= EmptyShare * books.Tolerance(tank) ? tank.Min : levels[t];
            for (int t = 1; t <= books.Periods; t++)
                inventory += tank.InventoryCost * (Held(t - 1) + Held(t)) / 2;
        }
        foreach (var unit in instance.Units)
        {
            foreach (var (_, from, to) in UnitChecks.Changeovers(books, unit))
                changeover += unit.Changeovers.FirstOrDefault(pair => pair.From == from && pair.To == to)?.Cost
                    ?? unit.ChangeoverCost;
        }
        double noise = EmptyShare * books.Tolerance(double.PositiveInfinity, 0);
        return new Costs(unloading, waiting, inventory, changeover)
        {
            Demurrage = demurrage,
            Shortfall = instance.StockTargets.Sum(target =>
                (target.Cost ?? 0)
                * TankChecks.Shortfalls(books, target).Sum(entry => entry.Volume > noise ? entry.Volume : 0)
            ),
            Margin = instance.Crudes.Count == 0 ? 0 : 0 - Earned(books, lots, blending),
            Operations = instance
                .Lines.Where(line => line.StartCost > 0 || line.VolumeCost != 0)
                .Sum(line =>
                    line.StartCost * LineChecks.Operations(books, line).Count(operation => operation.First > 0)
                    + line.VolumeCost * books.On(line).Sum()
                ),
        };
    }

    /// <summary>The share of a tolerance below which a volume is rounding.</summary>
    private const double EmptyShare = 1e-4;

    private static double Earned(Ledger books, Lots lots, Blending blending)
    {
        double[] margins = lots.Margins;
        double MarginOf(Flow flow) =>
            blending == Blending.Linear && flow.Margin is { } stated
                ? Math.Clamp(stated, margins.Min(), margins.Max())
                : lots.On(flow, margins);
        var fed = books.Schedule.Flows.Where(flow => books.Instance.Units.Any(unit => unit.Name == flow.To));
        return fed.Select(flow => flow.Volume * MarginOf(flow)).Where(double.IsFinite).Sum();
    }
}
