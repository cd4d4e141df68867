using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Replanning;

/// <summary>Writes a plant as it will stand some periods into a plan.</summary>
public sealed class Rolling
{
    /// <summary>A measurement that has been diluted to this share of the value is forgotten.</summary>
    private const double SameQuality = 1e-12;

    private readonly Instance plant;
    private readonly Network network;
    private readonly Movements moved;
    private readonly Mixing mixing;

    /// <summary>The same with each stock as its contents would have it, whatever was measured.</summary>
    private readonly Mixing nominal;
    private readonly List<CrudeGrade> crudes;
    private readonly int done;
    private readonly double growth;
    private bool takesStatedQualities;

    private Rolling(Instance plant, Network network, Schedule plan, int periods, bool extends)
    {
        this.plant = plant;
        this.network = network;
        moved = new Movements(network, plan);
        mixing = new Mixing(moved);
        nominal = new Mixing(
            moved,
            tank => network.Assays.Opening(tank with { Measured = new Dictionary<string, double>() }),
            network.Assays.Cargo
        );
        crudes = [.. plant.Crudes];
        done = periods;
        growth = extends ? (double)periods / plant.Periods : 0;
    }

    private IEnumerable<int> Past => Enumerable.Range(1, done);

    /// <summary>
    /// The plant after the first periods of a plan: true contents, tanks on feed or still settling, cargoes half
    /// unloaded, and what is left of demands and orders.
    /// </summary>
    /// <param name="plant">The plant.</param>
    /// <param name="plan">A schedule that is valid for it in those periods.</param>
    /// <param name="periods">How many periods pass.</param>
    /// <param name="extends">Whether the horizon keeps its length. Demands then grow in proportion, and a target
    /// for the last period alone moves along.</param>
    /// <param name="notice">Is told what the caller should know.</param>
    /// <exception cref="InvalidInputException">The plan breaks a rule in those periods, or no horizon would be
    /// left.</exception>
    public static Instance Forward(Instance plant, Schedule plan, int periods, bool extends, Action<string> notice)
    {
        InstanceValidator.ThrowIfInvalid(plant);
        int most = extends ? plant.Periods : plant.Periods - 1;
        if (periods < 1 || periods > most)
            throw new InvalidInputException(
                $"periods: {periods} must lie between 1 and {most}{(extends ? "" : ", unless the horizon is extended")}"
            );
        var network = new Network(plant);
        plan = StartFit.WithoutDust(network, new StartAlignment(network, plan).Schedule);
        var rolling = new Rolling(plant, network, plan, periods, extends);

        rolling.takesStatedQualities =
            plant.Format == 1 && Verifier.CheckValid(plant, plan, Blending.Linear).OffSpec.Count > 0;
        var verified = rolling.takesStatedQualities
            ? Verifier.CheckValid(plant, plan, Blending.Linear)
            : Verifier.CheckValid(plant, rolling.mixing.TrueSchedule(), Blending.Exact);
        var faults = verified
            .Violations.Where(fault => verified.Costs is null || (fault.Period >= 1 && fault.Period <= periods))
            .ToList();
        if (faults.Count > 0)
            throw new InvalidInputException([.. faults.Select(fault => $"the plan cannot be rolled: {fault.Message}")]);
        if (rolling.takesStatedQualities)
            notice(
                "the plan is off spec under true mixing, so the tanks get the linear model's contents; solve with exact blending for true ones"
            );
        if (extends)
            notice(
                Invariant(
                    $"each demand has grown by {rolling.growth:0.#%} of its old figure for the new periods; check them, and add the vessels that are due"
                )
            );

        var next = rolling.Next(extends);
        InstanceValidator.ThrowIfInvalid(next);
        return next;
    }

    /// <summary>Removes the last digits that sums leave.</summary>
    private double Tidy(double volume) =>
        volume <= network.Sizes.Dust ? 0
        : double.IsFinite(volume) ? double.Parse(Invariant($"{volume:G14}"), CultureInfo.InvariantCulture)
        : volume;

    private int Later(int period, int least = 1) => Math.Max(least, period - done);

    private VolumeRange Left(VolumeRange demand, double fed) =>
        new(
            Tidy(Math.Max(0, demand.Min - fed) + growth * demand.Min),
            Tidy(Math.Max(0, demand.Max * (1 + growth) - fed))
        );

    private Instance Next(bool extends)
    {
        var rest = plant.Without([
            .. plant.Vessels.Where(vessel => moved.StayOf(vessel)?.Last <= done).Select(vessel => vessel.Name),
        ]);
        List<Tank> storage = [.. plant.StorageTanks.Select(NextTank)],
            charging = [.. plant.ChargingTanks.Select(tank => WithDemandLeft(NextTank(tank)))];
        return rest with
        {
            Periods = extends ? plant.Periods : plant.Periods - done,
            Start = plant.Calendar?.EndOf(done),
            PeriodsBefore = plant.Calendar is null ? plant.PeriodsBefore + done : 0,
            MaxChangeovers =
                plant.MaxChangeovers
                - (extends ? 0 : plant.Units.Sum(unit => Past.Count(t => moved.ChangesOver(unit, t)))),
            // Vessels that wait now all arrive in period 1, and then the file's order keeps their turns.
            Vessels = [.. rest.Vessels.OrderBy(vessel => vessel.Arrival).Select(NextVessel)],
            StorageTanks = storage,
            ChargingTanks = charging,
            Crudes = crudes,
            Units = [.. plant.Units.Select(NextUnit)],
            // A vessel in the middle of an operation needs a line of its own to say so.
            Lines =
            [
                .. rest.Lines.Select(NextLine),
                .. rest.EachLine.Except(rest.Lines).Select(NextLine).Where(line => line.Carried is not null),
            ],
            Campaigns = [.. plant.Campaigns.Where(campaign => campaign.Last > done).Select(NextCampaign)],
            Outages =
            [
                .. rest
                    .Outages.Where(outage => outage.Last > done)
                    .Select(outage => outage with { First = Later(outage.First), Last = Later(outage.Last) }),
            ],
            StockTargets =
            [
                .. plant
                    .StockTargets.Where(target => !(target.Last <= done))
                    .Select(target =>
                        extends && target.Last is null && target.First == plant.Periods
                            ? target
                            : target with
                            {
                                First = Later(target.First),
                                Last = target.Last - done,
                            }
                    ),
            ],
            Waivers =
            [
                .. plant
                    .Waivers.Where(waiver => waiver.Last > done)
                    .Select(waiver => waiver with { Last = waiver.Last - done }),
            ],
            Orders = [.. rest.Orders.Where(order => !(order.Last <= done)).Select(NextOrder)],
        };
    }

    private Vessel NextVessel(Vessel vessel)
    {
        double Unloaded(int? parcel) =>
            moved
                .Schedule.Flows.Where(flow => flow.From == vessel.Name && flow.Period <= done && flow.Parcel == parcel)
                .Sum(flow => flow.Volume);
        var parcels = vessel
            .Parcels.Select((parcel, index) => parcel with { Volume = Tidy(parcel.Volume - Unloaded(index + 1)) })
            .ToList();
        bool isDocked = moved.StayOf(vessel)?.First <= done;
        while (isDocked && parcels is [{ Volume: 0 }, _, ..])
            parcels.RemoveAt(0);
        return vessel with
        {
            Arrival = Later(vessel.Arrival),
            Docked = isDocked,
            Parcels = parcels,
            Volume = parcels.Count > 0 ? parcels.Sum(parcel => parcel.Volume) : Tidy(vessel.Volume - Unloaded(null)),
            Deadline = vessel.Deadline - done,
            FreeUntil = vessel.FreeUntil is { } free ? Later(free, 0) : null,
        };
    }

    private Tank NextTank(Tank tank)
    {
        // Only a tank that has not moved yet may still be beyond a limit.
        double level = Math.Clamp(
            Tidy(moved.Level(tank.Name, done)),
            Past.Any(t => moved.Outflow(tank.Name, t) > 0) ? tank.Min : Math.Min(tank.Min, tank.Initial),
            moved.LastReceipt(tank.Name, done) > 0 ? tank.Max : Math.Max(tank.Max, tank.Initial)
        );
        int received = moved.LastReceipt(tank.Name, done);
        tank = tank with
        {
            ReadyFrom = Math.Max(
                Later(tank.ReadyFrom),
                received > 0 ? Later(received + Math.Min(tank.Settling, Shapes.MaxPeriods) + 1) : 1
            ),
        };

        double[] assay = nominal.In(tank.Name, done);
        int components = plant.Components.Count;
        var contents = plant
            .Crudes.Index()
            .Select(entry => KeyValuePair.Create(entry.Item.Name, Tidy(level * assay[components + entry.Index])))
            .Where(entry => entry.Value > 0)
            .ToDictionary();
        if (contents.Count == 0)
            return tank with
            {
                Initial = level,
                Contents = contents,
                Measured = new Dictionary<string, double>(),
                Quality = plant
                    .Components.Index()
                    .ToDictionary(entry => entry.Item, entry => QualityOf(tank, entry.Index, level)),
            };

        // Contents need names, so what is left of unnamed stocks becomes a crude with no margin.
        double unnamed = Tidy(level - contents.Values.Sum());
        if (unnamed > 0)
        {
            string name = $"{tank.Name} stock";
            while (crudes.Exists(crude => crude.Name == name) || plant.Components.Contains(name))
                name += "'";
            double Named(string component) =>
                plant.Crudes.Sum(crude => contents.GetValueOrDefault(crude.Name) * crude.Quality[component]);
            crudes.Add(
                new CrudeGrade(name)
                {
                    Quality = plant
                        .Components.Index()
                        .ToDictionary(
                            entry => entry.Item,
                            entry => (level * assay[entry.Index] - Named(entry.Item)) / unnamed
                        ),
                }
            );
            contents[name] = unnamed;
        }
        contents[contents.MaxBy(entry => entry.Value).Key] += level - contents.Values.Sum();
        return tank with
        {
            Initial = contents.Values.Sum(),
            Contents = contents,
            Quality = new Dictionary<string, double>(),
            Measured = plant
                .Components.Zip(mixing.In(tank.Name, done), assay)
                .Where(entry => Math.Abs(entry.Second - entry.Third) > SameQuality * Math.Abs(entry.Third))
                .ToDictionary(entry => entry.First, entry => entry.Second),
        };
    }

    private double QualityOf(Tank tank, int component, double level)
    {
        double quality = mixing.In(tank.Name, done)[component];
        if (tank.Spec.GetValueOrDefault(plant.Components[component]) is not { } spec)
            return plant.Format == 1 && !network.IsCharging(tank.Name)
                ? tank.Quality[plant.Components[component]]
                : quality;
        if (takesStatedQualities && level > 0)
            quality = new Witness(network, moved.Schedule, true).Content(tank, component, done, 0) / level;
        bool isStillOff =
            moved.LastReceipt(tank.Name, done) == 0
            && OpeningBreaches.OffSpec(plant, tank).Any(miss => miss.Key == plant.Components[component]);
        return isStillOff ? quality : Math.Clamp(quality, spec.Min, spec.Max);
    }

    private Tank WithDemandLeft(Tank tank)
    {
        var feeds = network.LinesOutOf(tank.Name).FindAll(network.IsFeed);
        var left = Left(tank.Delivery, Past.Sum(t => moved.Total(feeds, t)));
        return tank.DemandRange is null ? tank with { Demand = left.Min } : tank with { DemandRange = left };
    }

    private Unit NextUnit(Unit unit)
    {
        var tanks = moved.TanksOn(unit, done);
        int changed = Past.LastOrDefault(t => moved.ChangesOver(unit, t));
        var demand = unit.Demand is { } whole ? Left(whole, Past.Sum(t => moved.Inflow(unit.Name, t))) : null;
        return unit with
        {
            InitialTank = tanks is [var only] ? only : null,
            InitialTanks = tanks.Count > 1 ? tanks : [],
            InitialRate =
                unit.MaxRateChange is not null && tanks.Count > 0 ? Tidy(moved.Inflow(unit.Name, done)) : null,
            EarliestChangeover = Math.Max(
                Later(unit.EarliestChangeover),
                changed > 0 ? Later(changed + Math.Min(unit.MinRun, Shapes.MaxPeriods)) : 1
            ),
            Demand = unit.Demand?.Min == unit.Demand?.Max && demand is not null ? new(demand.Min, demand.Min) : demand,
        };
    }

    private Line NextLine(Line line)
    {
        if (!line.CountsOperations || network.LineBetween(line.From, line.To) is not { } index)
            return line;
        double? carried = line.Carried;
        foreach (double volume in Past.Select(t => moved.Volume(index, t)))
            carried = volume > 0 ? Tidy((carried ?? 0) + volume) : null;
        return line with { Carried = carried };
    }

    private Campaign NextCampaign(Campaign campaign)
    {
        double fed = Past.Where(t => t >= campaign.First).Sum(t => moved.Inflow(campaign.Unit, t));
        return campaign with
        {
            First = Later(campaign.First),
            Last = campaign.Last - done,
            Demand = campaign.Demand is { } due ? new(Tidy(due.Min - fed), Tidy(due.Max - fed)) : null,
        };
    }

    private Order NextOrder(Order order)
    {
        double carried = network.LineBetween(order.From, order.To) is { } line
            ? Past.Where(t => t >= order.First).Sum(t => moved.Volume(line, t))
            : 0;
        return order with
        {
            First = Later(order.First),
            Last = order.Last - done,
            Min = Tidy(order.Min - carried),
            Max = order.Max is { } most ? Tidy(most - carried) : null,
        };
    }
}
