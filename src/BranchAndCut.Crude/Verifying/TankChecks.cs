using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>Rules 4, 5, 9, 13 and 22, and a tank's side of rules 7 and 14.</summary>
internal static class TankChecks
{
    public static void Check(Ledger books)
    {
        foreach (var tank in books.Instance.StorageTanks)
            Check(books, tank, isCharging: false);
        foreach (var tank in books.Instance.ChargingTanks)
            Check(books, tank, isCharging: true);
        foreach (var target in books.Instance.StockTargets.Where(target => target.Cost is null))
        {
            double tolerance = TanksOf(books, target).Select(books.Tolerance).DefaultIfEmpty().Max();
            foreach (var (period, shortfall) in Shortfalls(books, target).Where(entry => entry.Volume > tolerance))
                books.Fail(
                    22,
                    period,
                    new(target.Tanks.Count == 0 ? "all tanks" : string.Join(", ", target.Tanks), shortfall),
                    $"{Shapes.StockTarget.Describe(target)}, {target.Min}, is missed by {shortfall:G6} after {books.Until(period)}"
                );
        }
    }

    public static IEnumerable<(int Period, double Volume)> Shortfalls(Ledger books, StockTarget target)
    {
        for (int t = target.First; t <= Math.Min(books.Periods, target.Last ?? books.Periods); t++)
            yield return (t, Math.Max(0, target.Min - TanksOf(books, target).Sum(tank => books.Levels(tank.Name)[t])));
    }

    private static IEnumerable<Tank> TanksOf(Ledger books, StockTarget target) =>
        books.Instance.Tanks.Where(tank => target.Tanks.Count == 0 || target.Tanks.Contains(tank.Name));

    private static void Check(Ledger books, Tank tank, bool isCharging)
    {
        double tolerance = books.Tolerance(tank);
        bool[] receives = books.InUse(line => line.To == tank.Name),
            sends = books.InUse(line => line.From == tank.Name);
        bool rests = isCharging || tank.Settling > 0 || !books.Instance.StorageSendsWhileReceiving;
        int? lastReceipt = null;
        for (int t = 1; t <= books.Periods; t++)
        {
            double level = books.Levels(tank.Name)[t];
            // A limit that the opening level misses holds only when the tank moves that way.
            if (
                (level < tank.Min - tolerance && (sends[t] || tank.Initial >= tank.Min))
                || (level > tank.Max + tolerance && (receives[t] || tank.Initial <= tank.Max))
            )
                books.Fail(
                    4,
                    t,
                    Excess.Outside(tank.Name, level, tank.Min, tank.Max),
                    $"{tank.Name} holds {level:G9} after {books.Until(t)}, outside {tank.Min} to {tank.Max}"
                );
            int units = books.UnitsOf(tank, t);
            if (units > tank.MaxUnits)
                books.Fail(
                    books.Instance.Format == 1 ? 7 : 14,
                    t,
                    new(tank.Name, units - tank.MaxUnits),
                    $"{tank.Name} feeds {units} units in {books.When(t)}"
                );

            lastReceipt = receives[t] ? t : lastReceipt;
            if (units == 0 && !sends[t])
                continue;
            string does = units > 0 ? "feeds a unit" : "sends";
            if (rests && receives[t])
                books.Fail(
                    5,
                    t,
                    new(tank.Name, books.Received(tank.Name)[t]),
                    $"{tank.Name} receives in {books.When(t)}, while it {does}"
                );
            else if (rests && t - lastReceipt <= tank.Settling)
                books.Fail(
                    13,
                    t,
                    new(tank.Name, books.Sent(tank.Name)[t]),
                    $"{tank.Name} {does} in {books.When(t)}, while it settles from its receipt in period {lastReceipt}"
                );
            else if (t < tank.ReadyFrom)
                books.Fail(
                    13,
                    t,
                    new(tank.Name, books.Sent(tank.Name)[t]),
                    $"{tank.Name} {does} in {books.When(t)}, but settles until period {tank.ReadyFrom - 1}"
                );
        }
        if (!isCharging)
            return;
        double fed = books
            .Instance.Lines.Where(line =>
                line.From == tank.Name && books.Instance.Units.Any(unit => unit.Name == line.To)
            )
            .Sum(line => books.On(line).Sum());
        UnitChecks.CheckDemand(books, books.Instance.Format == 1 ? 9 : 14, tank.Name, "delivers", fed, tank.Delivery);
    }
}
