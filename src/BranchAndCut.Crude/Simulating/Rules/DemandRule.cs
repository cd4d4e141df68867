using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>
/// Rules 9, 14 and 25: what units and campaigns take, and tanks deliver, in all. Each is a holder. What one run
/// fails to feed, the holder's next makes up, so runs whose wishes add up to a demand meet it exactly.
/// </summary>
internal sealed class DemandRule : SimulatedRule
{
    private readonly VolumeRange[] demands;
    private readonly (int Unit, int First, int Last)[] spans;

    /// <summary>Each holder's slot for what was fed, which its arrears follow; −1 if it has no demand.</summary>
    private readonly int[] slots;

    /// <summary>For each unit or campaign and period, the share of its running periods that has gone by.</summary>
    private readonly double[][] progress;

    public DemandRule(Stage stage)
        : base(stage)
    {
        demands =
        [
            .. Plant.Units.Select(unit => unit.Unit.Demand ?? VolumeRange.Any),
            .. Plant.Campaigns.Select(campaign => campaign.Demand!),
            .. Plant.Tanks.Select(tank =>
                Plant.Network.IsCharging(tank.Tank.Name) ? tank.Tank.Delivery : VolumeRange.Any
            ),
        ];
        slots = Array.ConvertAll(demands, demand => demand == VolumeRange.Any ? -1 : stage.Reserve(2));
        spans =
        [
            .. Plant.Units.Select((_, unit) => (unit, 1, Plant.Periods)),
            .. Plant.Campaigns.Select(campaign => (Plant.NumberOf(campaign.Unit), campaign.First, campaign.Last)),
            .. Plant.Tanks.Select(_ => (-1, 1, Plant.Periods)),
        ];
        Holders =
        [
            .. Enumerable
                .Range(0, slots.Length)
                .Where(Has)
                .OrderBy(holder => holder < Plant.Units.Length || TankOf(holder) >= 0),
        ];
        progress = Array.ConvertAll(spans[..Plant.FirstTankHolder], span =>
        {
            double[] shares = new double[Plant.Periods + 1];
            for (int t = span.First; t <= Plant.Periods; t++)
                shares[t] = shares[t - 1] + (t <= span.Last && Plant.Units[span.Unit].Runs[t] ? 1 : 0);
            return Array.ConvertAll(shares, periods => shares[^1] > 0 ? periods / shares[^1] : 0);
        });
    }

    /// <summary>Those that have a demand. Campaigns come first, as they leave their units the least choice.</summary>
    public int[] Holders { get; }

    /// <summary>Whether the runs are planned to the end, so that what they wish for is the pace to keep.</summary>
    public bool AreWishesDue { get; set; }

    public override bool PlaysEachPeriod => false;

    public int HolderOf(int tank) => Plant.FirstTankHolder + tank;

    /// <summary>Negative for a unit or a campaign.</summary>
    public int TankOf(int holder) => holder - Plant.FirstTankHolder;

    /// <summary>The periods that count for a holder, and its unit; −1 for a tank.</summary>
    public (int Unit, int First, int Last) SpanOf(int holder) => spans[holder];

    /// <summary>The holder whose arrears a unit makes up: its campaign, or else itself.</summary>
    public int DebtorOf(FlatDuty duty) => duty.Holder >= 0 && !Has(duty.Unit) ? duty.Holder : duty.Unit;

    public bool Has(int holder) => slots[holder] >= 0;

    public double Fed(Frame state, int holder) => slots[holder] < 0 ? 0 : state.Values[slots[holder]];

    public double Arrears(Frame state, int holder) => slots[holder] < 0 ? 0 : state.Values[slots[holder] + 1];

    public void Book(Frame now, int holder, double wished, double fed)
    {
        if (slots[holder] < 0)
            return;
        now.Values[slots[holder]] += fed;
        now.Values[slots[holder] + 1] += wished - fed;
    }

    /// <summary>
    /// What a holder should have fed by the end of a period: its share of the demand, for a tank within half a run.
    /// </summary>
    public (double Least, double Most) DueBy(int holder, int period)
    {
        var (least, most) = demands[holder];
        if (period >= spans[holder].Last)
            return (least, most);
        bool isUnit = TankOf(holder) < 0;
        double share = isUnit ? progress[holder][period] : (double)period / Plant.Periods,
            leeway = isUnit ? 0 : Plant.PeriodFeed * Plant.RunLength / 2;
        return (
            least * share - Math.Min(leeway, least * (1 - share)),
            double.IsFinite(most) ? most * share + Math.Min(leeway, most * (1 - share)) : most
        );
    }

    public override void Close(Frame last)
    {
        double behind = 0;
        foreach (int holder in Holders)
        {
            var (least, most) = DueBy(holder, last.Period);
            double fed = Fed(last, holder),
                lack = AreWishesDue && last.Period < Plant.Periods
                    ? Fast.Max(0, Arrears(last, holder))
                    : Fast.Clamp(fed, least, most) - fed;
            var (tank, (unit, _, end)) = (TankOf(holder), spans[holder]);
            if (Math.Abs(lack) > Plant.Dust)
                last.Break(
                    new(last.Period >= end ? Strain.Demand : Strain.Pace, last.Period, lack)
                    {
                        Unit = unit,
                        Tank = Math.Max(-1, tank),
                        Holder = holder,
                    }
                );
            behind += tank < 0 ? 0 : demands[holder].Min * last.Period / Plant.Periods - fed;
        }
        // Each tank may be behind, but not all at once.
        if (last.Period < Plant.Periods && !AreWishesDue && behind > Plant.PeriodFeed)
            last.Break(new(Strain.Pace, last.Period, behind - Plant.PeriodFeed));
    }
}
