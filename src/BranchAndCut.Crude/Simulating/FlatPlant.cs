using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Simulating;

/// <summary>A plant in arrays, for a simulation that runs a million times.</summary>
internal sealed class FlatPlant
{
    private const double NarrowShare = 0.02;

    private readonly List<int> followed;

    /// <summary>For each property, 1 over its range among the crudes if a spec limits it, and else 0.</summary>
    private readonly double[] sensitivity;
    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<long, FlatLine> between = [];

    public FlatPlant(Network network, Stability? stability = null)
    {
        (Network, Stability) = (network, stability);
        var instance = network.Instance;
        Periods = network.Periods;
        Dust = network.Sizes.Dust;
        var vessels = Array.ConvertAll(network.DockingOrder(), index => instance.Vessels[index]);
        Number(network.Tanks.Select(tank => tank.Name));
        Number(vessels.Select(vessel => vessel.Name));
        Number(instance.Units.Select(unit => unit.Name));
        Number(instance.Pipelines.Select(pipeline => pipeline.Name));
        var keys = instance.Specs.Select(entry => entry.Key);
        followed = [.. keys.Distinct().Select(key => network.Assays.Keys.IndexOf(key)), network.Assays.Margin];
        Width = followed.Count;

        Lines = [.. Enumerable.Range(0, network.Lines.Count).Select(LineOf)];
        foreach (var line in Lines)
            between[Key(line.From, line.To, line.Vessel, line.Unit)] = line;
        Tanks = [.. network.Tanks.Select(TankOf)];
        Campaigns = [.. instance.Campaigns.Where(campaign => campaign.Demand is not null)];
        Units = [.. instance.Units.Select(UnitOf)];
        var duties = Units.SelectMany(unit => unit.Duties).Distinct().ToList();
        sensitivity = new double[Width];
        foreach (
            var limit in Tanks
                .SelectMany(tank => tank.Limits.Concat(tank.SendLimits))
                .Concat(duties.SelectMany(duty => duty.Limits))
        )
        {
            sensitivity[limit.Property] = limit.Weight;
            HasNarrowSpec |= limit.Weight * (limit.Max - limit.Min) < NarrowShare;
        }
        var parcels = new List<FlatParcel>();
        Vessels = Array.ConvertAll(vessels, vessel =>
        {
            int first = parcels.Count;
            parcels.AddRange(ParcelsOf(vessel));
            return new FlatVessel(vessel, first, parcels.Count);
        });
        Parcels = [.. parcels];
        PeriodFeed = duties.Select(duty => duty.UsualRate).Where(rate => rate > Dust).DefaultIfEmpty(1).Average();
        var spans = Tanks.Where(tank => tank.Feeds.Length > 0).Select(tank => tank.Max - tank.Min).Order().ToList();
        RunLength = (int)
            Math.Clamp(spans.ElementAtOrDefault(spans.Count / 2) / PeriodFeed, 2, Math.Max(2, Periods / 2));
        TypicalCost = TypicalCostOf(instance);
    }

    public Network Network { get; }
    public Stability? Stability { get; }
    public int Periods { get; }
    public double Dust { get; }
    public FlatLine[] Lines { get; }
    public FlatTank[] Tanks { get; }
    public FlatUnit[] Units { get; }

    /// <summary>Those that have a demand.</summary>
    public Campaign[] Campaigns { get; }

    /// <summary>Demands are held by the units, then by these campaigns, and from here on by the tanks.</summary>
    public int FirstTankHolder => Units.Length + Campaigns.Length;

    /// <summary>In docking order.</summary>
    public FlatVessel[] Vessels { get; }
    public FlatParcel[] Parcels { get; }

    /// <summary>The length of an assay: the properties that have a spec, and last the margin.</summary>
    public int Width { get; }

    /// <summary>
    /// What a unit takes in a period, roughly. A breach that is no volume counts as so much for each period.
    /// </summary>
    public double PeriodFeed { get; }

    /// <summary>What one decision costs, roughly.</summary>
    public double TypicalCost { get; }

    /// <summary>Whether some unit takes several tanks at once.</summary>
    public bool BlendsOnUnits => Array.Exists(Units, unit => unit.Unit.MaxTanks > 1);

    /// <summary>Whether some spec leaves next to none of the crudes' range, as an exact recipe does.</summary>
    public bool HasNarrowSpec { get; }

    /// <summary>How many periods a full tank feeds a unit, roughly.</summary>
    public int RunLength { get; }

    /// <summary>An object's place among those of its kind.</summary>
    public int NumberOf(string name) => numbers[name];

    public FlatDuty DutyOf(Batch run) => Units[run.Unit].Duties[run.First];

    /// <summary>
    /// What a tank should hold to send it, and to feed a unit if one is given; null if anything will do.
    /// </summary>
    public Limit[]? AimOf(int tank, FlatDuty? fed)
    {
        var (sent, taken) = (Tanks[tank].SendLimits, fed?.Limits ?? []);
        return taken.Length == 0 ? (sent.Length == 0 ? null : sent)
            : sent.Length == 0 ? taken
            : [.. taken, .. sent];
    }

    /// <summary>How unlike two blends are in what specs limit, from 0 to 1.</summary>
    public double Distance(ReadOnlySpan<double> assay, ReadOnlySpan<double> other)
    {
        double distance = 0;
        for (int k = 0; k < assay.Length; k++)
            distance = Fast.Max(distance, sensitivity[k] * Math.Abs(assay[k] - other[k]));
        return distance;
    }

    /// <summary>The same line with other tanks at its ends, if there is one.</summary>
    public FlatLine? Rerouted(FlatLine line, int from, int to) =>
        between.GetValueOrDefault(Key(from, to, line.Vessel, line.Unit));

    /// <summary>
    /// A batch on other lines, which fills its new tank to the same stock, or fully if it did the old.
    /// </summary>
    public Batch Redirected(Batch batch, Part[] parts)
    {
        var (from, to) = (Tanks[batch.Tank], Tanks[parts[0].Line.To]);
        return batch.AtTopRate(parts) with
        {
            Level = batch.Level >= from.Max ? to.Max : Math.Min(to.Max, batch.Level - from.Min + to.Min),
        };
    }

    private static long Key(int from, int to, int vessel, int unit) =>
        (long)(from >= 0 ? from : ~vessel) * (1 << 24) + (to >= 0 ? to : ~unit);

    private void Number(IEnumerable<string> names)
    {
        int number = 0;
        foreach (string name in names)
            numbers[name] = number++;
    }

    private double[] Followed(double[] assay) => [.. followed.Select(property => assay[property])];

    private FlatLine[] Flat(List<int> lines, Predicate<FlatLine> chosen) =>
        [.. lines.ConvertAll(line => Lines[line]).FindAll(chosen)];

    private Limit[] LimitsOf(IReadOnlyDictionary<string, Spec> specs)
    {
        var limits = new List<Limit>();
        foreach (var (key, spec) in specs)
        {
            int property = Network.Assays.Keys.IndexOf(key);
            var (least, most) = Network.Assays.RangeOf(property);
            double width = Network.Assays.WidthOf(property, spec);
            if (spec.Min > least || spec.Max < most)
                limits.Add(
                    new(
                        followed.IndexOf(property),
                        spec.Min,
                        spec.Max,
                        most > least ? 1 / (most - least) : 1,
                        Dust * width,
                        InstanceValidator.SpecTolerance / 2 * width
                    )
                );
        }
        return [.. limits];
    }

    private Limit[][] SendLimitsOf(Tank tank)
    {
        var limits = new Limit[Periods + 1][];
        foreach (var (first, last) in Network.Instance.BetweenWaivers(tank.Name, 1, Periods))
            limits.AsSpan(first..(last + 1)).Fill(LimitsOf(Network.SendSpecIn(tank, first)));
        return limits;
    }

    private FlatLine LineOf(int index)
    {
        var (line, instance) = (Network.Lines[index], Network.Instance);
        var sender = Network.TankNamed(line.From);
        bool feeds = Network.IsFeed(index);
        return new()
        {
            Index = index,
            From = sender is null ? -1 : numbers[line.From],
            To = feeds ? -1 : numbers[line.To],
            Vessel = sender is null ? numbers[line.From] : -1,
            Unit = feeds ? numbers[line.To] : -1,
            Pipeline = line.Pipeline is null ? -1 : numbers[line.Pipeline],
            Line = line,
            Min = line.MinRate,
            LeastIntake = Math.Max(
                line.MinRate,
                instance.Pipelines.FirstOrDefault(pipeline => pipeline.Name == line.Pipeline)
                    is { MaxDestinations: 1 } shared
                    ? shared.MinRate
                    : 0
            ),
            Top = Network.Sizes.TopRate(index),
            Stops =
            [
                .. instance.Outages.Where(stop =>
                    stop.Name == line.From || stop.Name == line.To || stop.Name == line.Pipeline
                ),
            ],
            Orders =
            [
                .. Enumerable
                    .Range(0, instance.Orders.Count)
                    .Where(order => instance.Orders[order].From == line.From && instance.Orders[order].To == line.To),
            ],
        };
    }

    private FlatTank TankOf(Tank tank) =>
        new()
        {
            Tank = tank,
            Min = tank.Min,
            Max = Math.Min(tank.Max, Math.Max(tank.Min, Network.Sizes.Ceiling(tank))),
            SendsWhileReceiving = Network.SendsWhileReceiving(tank),
            MixingRank = Network.MixingOrder.TakeWhile(other => other.Name != tank.Name).Count(),
            Inlets = Flat(Network.LinesInto(tank.Name), line => line.From >= 0 && line.Top > 0),
            Outlets = Flat(Network.LinesOutOf(tank.Name), line => line.To >= 0 && line.Top > 0),
            Feeds = Flat(Network.LinesOutOf(tank.Name), line => line.Unit >= 0),
            Limits = LimitsOf(tank.Spec),
            SendLimitsIn = SendLimitsOf(tank),
            Opening = Followed(Network.Assays.Opening(tank)),
        };

    private FlatUnit UnitOf(Unit unit)
    {
        var (instance, lines) = (Network.Instance, Flat(Network.LinesInto(unit.Name), _ => true));
        bool[] runs = new bool[Periods + 2];
        for (int t = 1; t <= Periods; t++)
            runs[t] = !Network.IsOut(unit.Name, t);
        // With no demand to go by, a unit takes its share of all that there is.
        double delivered = instance.ChargingTanks.Sum(Network.Sizes.MostDelivered),
            share = Math.Min(delivered, Network.Sizes.TotalCrude) / instance.Units.Count;
        double RateFor(double volume, VolumeRange? demand, Range periods)
        {
            int running = Math.Max(1, runs[periods].Count(does => does));
            return Math.Clamp(volume, demand?.Min ?? 0, demand?.Max ?? double.PositiveInfinity) / running;
        }
        double usual = RateFor(share, unit.Demand, ..);
        var duties = new FlatDuty[Periods + 2];
        foreach (var (first, last, minRate, maxRate, spec) in Network.DutiesOf(unit.Name))
        {
            double least = Math.Max(minRate, lines.Select(line => line.Min).DefaultIfEmpty().Min()),
                most = Math.Max(
                    least,
                    Math.Min(maxRate, lines.Select(line => line.Top).OrderDescending().Take(unit.MaxTanks).Sum())
                );
            int campaign = Array.FindIndex(Campaigns, other =>
                other.Unit == unit.Name && other.First <= first && first <= other.Last
            );
            var periods = campaign < 0 ? .. : Campaigns[campaign].First..(Campaigns[campaign].Last + 1);
            double rate =
                campaign < 0
                    ? usual
                    : RateFor(usual * runs[periods].Count(does => does), Campaigns[campaign].Demand, periods);
            duties
                .AsSpan(first..(last + 1))
                .Fill(
                    new(
                        numbers[unit.Name],
                        first,
                        last,
                        least,
                        most,
                        Math.Clamp(rate, least, most),
                        LimitsOf(spec),
                        campaign < 0 ? -1 : instance.Units.Count + campaign
                    )
                );
        }
        (duties[0], duties[^1]) = (duties[1], duties[^2]);
        return new()
        {
            Unit = unit,
            Lines = lines,
            Duties = duties,
            OpeningTanks = [.. unit.OpeningTanks.Select(NumberOf)],
            Runs = runs,
        };
    }

    private IEnumerable<FlatParcel> ParcelsOf(Vessel vessel)
    {
        var (lines, assays) = (Network.LinesOutOf(vessel.Name), Network.Assays.Cargo(vessel));
        int number = numbers[vessel.Name];
        return vessel.Parcels.Count == 0
            ? [new(number, vessel.Volume, Followed(assays[0]), Flat(lines, _ => true))]
            : vessel.Parcels.Select(
                (parcel, index) =>
                    new FlatParcel(
                        number,
                        parcel.Volume,
                        Followed(assays[index]),
                        Flat(lines, line => Network.Admits(Tanks[line.To].Tank.Name, parcel))
                    )
            );
    }

    /// <summary>
    /// The largest of: a changeover, a vessel's period, an operation, a change of the start, and what a period's
    /// feed can earn or cost.
    /// </summary>
    private double TypicalCostOf(Instance instance)
    {
        static double Median(IEnumerable<double> values)
        {
            var sorted = values.Order().ToList();
            return sorted.Count == 0 ? 0 : sorted[(sorted.Count - 1) / 2];
        }
        var (least, most) = Network.Assays.RangeOf(Network.Assays.Margin);
        double[] costs =
        [
            Median(
                instance.Units.Select(unit =>
                    unit.Changeovers.Count > 0
                        ? Median(unit.Changeovers.Select(pair => pair.Cost))
                        : unit.ChangeoverCost
                )
            ),
            Median(instance.Vessels.Select(vessel => Math.Min(vessel.UnloadingCost, vessel.WaitingCost))),
            (most - least) * PeriodFeed / 2,
            Median(instance.Lines.Where(line => line.StartCost > 0).Select(line => line.StartCost)),
            Median(instance.Lines.Where(line => line.VolumeCost != 0).Select(line => Math.Abs(line.VolumeCost)))
                * PeriodFeed,
            Median(Tanks.Select(tank => tank.Tank.InventoryCost)) * PeriodFeed,
            Stability?.Price ?? 0,
        ];
        return costs.Max() > 0 ? costs.Max() : 1;
    }
}
