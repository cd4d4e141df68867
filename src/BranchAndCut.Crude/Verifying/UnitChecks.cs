using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>Rules 7 and 14 to 16, and rule 25's volumes.</summary>
internal static class UnitChecks
{
    public static void Check(Ledger books)
    {
        foreach (var unit in books.Instance.Units)
        {
            CheckTanks(books, unit);
            CheckRates(books, unit);
            CheckDemand(books, 14, unit.Name, "takes", books.Received(unit.Name).Sum(), unit.Demand ?? VolumeRange.Any);
            int allowedFrom = unit.EarliestChangeover;
            foreach (var (period, _, _) in Changeovers(books, unit))
            {
                if (period < allowedFrom)
                    books.Fail(
                        15,
                        period,
                        new(unit.Name, allowedFrom - period),
                        $"{unit.Name} changes over in {books.When(period)}, but its run must last until period {allowedFrom - 1}"
                    );
                allowedFrom = (int)Math.Min(int.MaxValue, (long)period + unit.MinRun);
            }
        }
        foreach (var campaign in books.Instance.Campaigns)
        {
            double fed = books.Received(campaign.Unit)[campaign.First..(campaign.Last + 1)].Sum();
            if (campaign.Demand is { } demand && Misses(books, fed, demand))
                books.Fail(
                    25,
                    campaign.Last,
                    Excess.Outside(campaign.Unit, fed, demand.Min, demand.Max) with
                    {
                        First = campaign.First,
                    },
                    $"{Shapes.Campaign.Describe(campaign)} takes {fed:G9} against a demand of {InWords(demand)}"
                );
        }
        int count = books.Instance.Units.Sum(unit => Changeovers(books, unit).Count());
        if (count > books.Instance.MaxChangeovers)
            books.Fail(
                15,
                0,
                new("all units", count - books.Instance.MaxChangeovers.Value),
                $"there are {count} changeovers, above the maxChangeovers of {books.Instance.MaxChangeovers}"
            );
    }

    /// <summary>
    /// Each period in which the unit runs on other tanks than just before, with the first of each set.
    /// </summary>
    public static IEnumerable<(int Period, string From, string To)> Changeovers(Ledger books, Unit unit)
    {
        var (feed, before) = (books.FeedOf(unit), unit.OpeningTanks);
        for (int t = 1; t <= books.Periods; t++)
        {
            var now = feed.TanksIn(t);
            if (before.Count > 0 && now.Count > 0 && !(now.All(before.Contains) && before.All(now.Contains)))
                yield return (t, before[0], now[0]);
            before = now;
        }
    }

    public static void CheckDemand(Ledger books, int rule, string name, string does, double fed, VolumeRange demand)
    {
        if (Misses(books, fed, demand))
            books.Fail(
                rule,
                0,
                Excess.Outside(name, fed, demand.Min, demand.Max),
                $"{name} {does} {fed:G9} against a demand of {InWords(demand)}"
            );
    }

    private static bool Misses(Ledger books, double fed, VolumeRange demand) =>
        !(Math.Max(demand.Min - fed, fed - demand.Max) <= books.Tolerance(demand.Max, fed));

    private static string InWords(VolumeRange demand) =>
        demand.Min == demand.Max ? Invariant($"{demand.Min}") : Invariant($"{demand.Min} to {demand.Max}");

    private static void CheckTanks(Ledger books, Unit unit)
    {
        int rule = books.Instance.Format == 1 ? 7 : 14;
        var feeders = books.Instance.Lines.Where(line => line.To == unit.Name).Select(line => line.From).ToHashSet();
        for (int t = 1; t <= books.Periods; t++)
        {
            var tanks = books.FeedOf(unit).TanksIn(t);
            foreach (string tank in tanks.Where(tank => !feeders.Contains(tank)))
                books.Fail(
                    rule,
                    t,
                    new(unit.Name, 1),
                    $"{unit.Name} is fed by {tank} in {books.When(t)}, which has no line to it"
                );
            if (books.IsOut(unit.Name, t))
            {
                if (tanks.Count > 0)
                    books.Fail(
                        21,
                        t,
                        new(unit.Name, tanks.Count),
                        $"{unit.Name} has a tank in {books.When(t)}, while it is out of service"
                    );
            }
            else if (tanks.Count == 0 || tanks.Count > unit.MaxTanks || tanks.Distinct().Count() < tanks.Count)
                books.Fail(
                    rule,
                    t,
                    new(unit.Name, Math.Max(1, tanks.Count - unit.MaxTanks)),
                    $"{unit.Name} has {tanks.Count} tanks in {books.When(t)}, and needs 1 to {unit.MaxTanks} different ones"
                );
        }
    }

    private static void CheckRates(Ledger books, Unit unit)
    {
        double[] feed = books.Received(unit.Name);
        double tolerance = books.Tolerance(unit.MaxRate ?? double.PositiveInfinity, feed.Max());
        double? before = unit.InitialRate;
        for (int t = 1; t <= books.Periods; t++)
        {
            double? rate = books.IsOut(unit.Name, t) ? null : feed[t];
            var campaign = books.CampaignOf(unit, t);
            double least = campaign?.MinRate ?? unit.MinRate,
                most = campaign?.MaxRate ?? unit.MaxRate ?? double.PositiveInfinity;
            if (rate < least - tolerance || rate > most + tolerance)
                books.Fail(
                    (rate < least ? campaign?.MinRate : campaign?.MaxRate) is null ? 14 : 25,
                    t,
                    Excess.Outside(unit.Name, feed[t], least, most),
                    $"{unit.Name} takes {rate:G9} in {books.When(t)}, outside {least} to {most}"
                );
            if (rate - before > unit.MaxRateChange + tolerance || before - rate > unit.MaxRateChange + tolerance)
                books.Fail(
                    16,
                    t,
                    new(unit.Name, Math.Abs(feed[t] - before!.Value) - unit.MaxRateChange!.Value),
                    $"{unit.Name}'s feed goes from {before:G6} to {rate:G6} in {books.When(t)}, more than its maxRateChange of {unit.MaxRateChange}"
                );
            before = rate;
        }
    }
}
