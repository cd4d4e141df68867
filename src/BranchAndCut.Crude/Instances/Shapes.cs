using static BranchAndCut.Crude.Instances.Rounding;

namespace BranchAndCut.Crude.Instances;

/// <summary>Every field of an instance, declared once.</summary>
internal static class Shapes
{
    public const int NewestFormat = 2,
        MaxPeriods = 2000;

    private const string NameMeaning = "Free text, unique in the file.";

    public static Shape Crude { get; } = CrudeShape(new());
    public static Shape Parcel { get; } = ParcelShape(new());
    public static Shape Vessel { get; } = VesselShape(new());
    public static Shape StorageTank { get; } = TankShape(new(), isCharging: false);
    public static Shape ChargingTank { get; } = TankShape(new(), isCharging: true);
    public static Shape Changeover { get; } = ChangeoverShape(new());
    public static Shape Unit { get; } = UnitShape(new());
    public static Shape Line { get; } = LineShape(new());
    public static Shape Pipeline { get; } = PipelineShape(new());
    public static Shape Outage { get; } = OutageShape(new());
    public static Shape StockTarget { get; } = StockTargetShape(new());
    public static Shape Order { get; } = OrderShape(new());
    public static Shape Campaign { get; } = CampaignShape(new());

    public static Shape Waiver { get; } = WaiverShape(new());

    public static Shape Plant { get; } = PlantShape(new());

    private static IEnumerable<string> EndsOf(Instance plant, string pipeline) =>
        plant.Lines.Where(line => line.Pipeline == pipeline).SelectMany(line => new[] { line.From, line.To });

    private static Shape PlantShape(FieldsOf<Instance> f) =>
        new(
            "the plant",
            new Instance { Periods = 1 },
            [
                f.Whole(
                        "format",
                        p => p.Format,
                        (p, v) => p with { Format = v },
                        "1 for the paper's plant; 2 for the rules of real plants."
                    )
                    .From(1)
                    .Always() with
                {
                    Most = NewestFormat,
                },
                f.Text(
                        "name",
                        p => p.Name,
                        (p, v) => p with { Name = v },
                        "The name in results; by default the file's."
                    )
                    .Always(),
                f.Text("description", p => p.Description, (p, v) => p with { Description = v }, "Free text."),
                f.Whole("periods", p => p.Periods, (p, v) => p with { Periods = v }, "The length of the horizon.")
                    .Required()
                    .From(1) with
                {
                    Most = MaxPeriods,
                },
                f.Of(
                        "start",
                        FieldKind.Date,
                        "The local date and time at which period 1 begins.",
                        p => p.Start,
                        (p, v) => p with { Start = (DateTime)v }
                    )
                    .Format2(),
                f.Number(
                        "periodHours",
                        p => p.PeriodHours,
                        (p, v) => p with { PeriodHours = v },
                        "The length of a period."
                    )
                    .Format2()
                    .From(1.0 / 60) with
                {
                    Most = 24 * 366,
                },
                f.Whole(
                    "periodsBefore",
                    p => p.PeriodsBefore,
                    (p, v) => p with { PeriodsBefore = v },
                    "How far a plant with no dates has been rolled forward."
                ),
                f.Texts(
                        "components",
                        p => p.Components,
                        (p, v) => p with { Components = v },
                        "The qualities to track. Each needs its columns in the other tables."
                    )
                    .Always(),
                f.Whole(
                        "berths",
                        p => p.Berths,
                        (p, v) => p with { Berths = v },
                        "How many vessels can be docked at once."
                    )
                    .From(1)
                    .Always(),
                f.Flag(
                        "storageSendsWhileReceiving",
                        p => p.StorageSendsWhileReceiving,
                        (p, v) => p with { StorageSendsWhileReceiving = v },
                        "Whether a storage tank may send while it receives."
                    )
                    .Always(),
                f.Whole(
                        "maxChangeovers",
                        p => p.MaxChangeovers,
                        (p, v) => p with { MaxChangeovers = v },
                        "The most changeovers of all units together."
                    )
                    .Format2(Rule.ChangeoverCap),
                f.Objects(
                        "crudes",
                        Crude,
                        p => p.Crudes,
                        (p, v) => p with { Crudes = v },
                        "Named crudes. The margin is earned on each unit of volume that is fed."
                    )
                    .Format2(Rule.NamedCrudes),
                f.Objects(
                        "vessels",
                        Vessel,
                        p => p.Vessels,
                        (p, v) => p with { Vessels = v },
                        "Vessels dock in order of arrival and unload in full. Costs are per period."
                    )
                    .Always(),
                f.Objects(
                        "storageTanks",
                        StorageTank,
                        p => p.StorageTanks,
                        (p, v) => p with { StorageTanks = v },
                        "Tanks that feed no unit. inventoryCost is per unit of volume and period."
                    )
                    .Required(1),
                f.Objects(
                        "chargingTanks",
                        ChargingTank,
                        p => p.ChargingTanks,
                        (p, v) => p with { ChargingTanks = v },
                        "Tanks that feed the units. Each blends within its spec, and delivers its demand over the horizon."
                    )
                    .Required(),
                f.Objects(
                        "units",
                        Unit,
                        p => p.Units,
                        (p, v) => p with { Units = v },
                        "Distillation units. Each runs in every period outside its outages."
                    )
                    .Required(),
                f.Objects(
                        "lines",
                        Line,
                        p => p.Lines,
                        (p, v) => p with { Lines = v },
                        "A line carries nothing, or between its two rates. In format 2 it may come from 'any vessel'."
                    )
                    .Required(),
                f.Objects(
                        "pipelines",
                        Pipeline,
                        p => p.Pipelines,
                        (p, v) => p with { Pipelines = v },
                        "Pipes that several lines share."
                    )
                    .Format2(),
                f.Objects(
                        "outages",
                        Outage,
                        p => p.Outages,
                        (p, v) => p with { Outages = v },
                        "From first to last, no line of the named object carries anything."
                    )
                    .Format2(),
                f.Objects(
                        "stockTargets",
                        StockTarget,
                        p => p.StockTargets,
                        (p, v) => p with { StockTargets = v },
                        "Least stocks. With a cost, a shortfall is allowed and charged."
                    )
                    .Format2(Rule.StockTargets),
                f.Objects(
                        "orders",
                        Order,
                        p => p.Orders,
                        (p, v) => p with { Orders = v },
                        "Limits on what a line carries in all, from first to last."
                    )
                    .Format2(),
                f.Objects(
                        "campaigns",
                        Campaign,
                        p => p.Campaigns,
                        (p, v) => p with { Campaigns = v },
                        "From first to last, these rates and specs replace the unit's own. The demand holds beside the unit's."
                    )
                    .Format2(),
                f.Objects(
                        "waivers",
                        Waiver,
                        p => p.Waivers,
                        (p, v) => p with { Waivers = v },
                        "Up to last, these limits widen a unit's spec or a tank's sendSpec."
                    )
                    .Format2(Rule.OpeningState),
            ]
        );

    private static Shape CrudeShape(FieldsOf<CrudeGrade> f) =>
        new(
            "crude",
            new CrudeGrade(""),
            [
                f.Text("name", c => c.Name, (c, v) => c with { Name = v }, NameMeaning).Required(),
                f.Quality(c => c.Quality, (c, v) => c with { Quality = v }),
                f.Number(
                        "margin",
                        c => c.Margin,
                        (c, v) => c with { Margin = v },
                        "What a unit of its volume earns when it is fed."
                    )
                    .From(-Field.MaxNumber),
            ]
        )
        {
            Describe = crude => ((CrudeGrade)crude).Name,
        };

    private static Shape ParcelShape(FieldsOf<Parcel> f) =>
        new(
            "parcel",
            new Parcel("", 0),
            [
                f.Text("crude", p => p.Crude, (p, v) => p with { Crude = v }, "The crude's name.").Required(),
                f.Number("volume", p => p.Volume, (p, v) => p with { Volume = v }, "The parcel's volume.").Required(),
            ]
        )
        {
            Describe = parcel => $"the parcel of {((Parcel)parcel).Crude}",
        };

    private static Shape VesselShape(FieldsOf<Vessel> f) =>
        new(
            "vessel",
            new Vessel
            {
                Name = "",
                Arrival = 1,
                Volume = 0,
            },
            [
                f.Text("name", s => s.Name, (s, v) => s with { Name = v }, NameMeaning).Required(),
                f.Period(
                        "arrival",
                        s => s.Arrival,
                        (s, v) => s with { Arrival = v },
                        BeginsAfter,
                        "The first period in which it can dock."
                    )
                    .Required(),
                f.Number("volume", s => s.Volume, (s, v) => s with { Volume = v }, "The cargo.").Required() with
                {
                    ReplacedBy = "parcels",
                },
                f.Quality(s => s.Quality, (s, v) => s with { Quality = v }) with
                {
                    ReplacedBy = "parcels",
                },
                f.Objects(
                        "parcels",
                        Parcel,
                        s => s.Parcels,
                        (s, v) => s with { Parcels = v },
                        "A cargo by crude, in the order of unloading."
                    )
                    .Format2(Rule.Parcels),
                f.Number(
                        "unloadingCost",
                        s => s.UnloadingCost,
                        (s, v) => s with { UnloadingCost = v },
                        "The cost of a period at the berth."
                    )
                    .Required(1)
                    .PerPeriod(),
                f.Number(
                        "waitingCost",
                        s => s.WaitingCost,
                        (s, v) => s with { WaitingCost = v },
                        "The cost of a period between arrival and docking."
                    )
                    .Required(1)
                    .PerPeriod(),
                f.Number(
                        "maxRate",
                        s => s.MaxRate,
                        (s, v) => s with { MaxRate = v },
                        "A limit on all of its lines together."
                    )
                    .PerPeriod(),
                f.Whole(
                        "maxTanks",
                        s => s.MaxTanks,
                        (s, v) => s with { MaxTanks = v },
                        "The most tanks that receive from it in a period."
                    )
                    .Format2(Rule.Parcels)
                    .From(1),
                f.Period(
                        "deadline",
                        s => s.Deadline,
                        (s, v) => s with { Deadline = v },
                        EndsBefore,
                        "Its latest period at the berth."
                    )
                    .Format2(Rule.Deadline),
                f.Period(
                        "freeUntil",
                        s => s.FreeUntil,
                        (s, v) => s with { FreeUntil = v },
                        EndsBefore,
                        "The last period without demurrage."
                    )
                    .Format2(Rule.Deadline)
                    .From(0),
                f.Number(
                        "demurrageCost",
                        s => s.DemurrageCost,
                        (s, v) => s with { DemurrageCost = v },
                        "The cost of each period beyond freeUntil."
                    )
                    .Format2(Rule.Deadline)
                    .PerPeriod(),
                f.Flag(
                    "docked",
                    s => s.Docked,
                    (s, v) => s with { Docked = v },
                    "Whether it already holds a berth in period 1."
                ) with
                {
                    Brings = Rule.OpeningState,
                },
            ]
        )
        {
            Describe = vessel => ((Vessel)vessel).Name,
            Concerns = (_, vessel) => [((Vessel)vessel).Name],
            Complete = read =>
                read is Vessel { Parcels.Count: > 0 } vessel
                    ? vessel with
                    {
                        Volume = vessel.Parcels.Sum(parcel => parcel.Volume),
                    }
                    : read,
        };

    private static Shape TankShape(FieldsOf<Tank> f, bool isCharging)
    {
        Field[] feeding =
        [
            f.Of(
                    "demand",
                    FieldKind.Demand,
                    "What it delivers over the horizon: a number, or in format 2 min and max.",
                    t => t.DemandRange == VolumeRange.Any ? null : t.Delivery,
                    (t, v) =>
                        v is VolumeRange range && range.Min != range.Max
                            ? t with
                            {
                                Demand = 0,
                                DemandRange = range,
                            }
                            : t with
                            {
                                Demand = ((VolumeRange)v).Min,
                                DemandRange = null,
                            }
                )
                .Required(1),
            f.Whole(
                    "maxUnits",
                    t => t.MaxUnits,
                    (t, v) => t with { MaxUnits = v },
                    "The most units that it feeds at once."
                )
                .Format2(Rule.SeveralUnits)
                .From(1),
        ];
        return new(
            isCharging ? "charging tank" : "storage tank",
            new Tank
            {
                Name = "",
                Max = 0,
                Initial = 0,
                DemandRange = isCharging ? VolumeRange.Any : null,
            },
            [
                f.Text("name", t => t.Name, (t, v) => t with { Name = v }, NameMeaning).Required(),
                f.Number("min", t => t.Min, (t, v) => t with { Min = v }, "The lowest level.").Always(),
                f.Number("max", t => t.Max, (t, v) => t with { Max = v }, "The highest level.").Required(),
                f.Number("initial", t => t.Initial, (t, v) => t with { Initial = v }, "The level before period 1.")
                    .Required(1) with
                {
                    ReplacedBy = "contents",
                },
                f.Quality(t => t.Quality, (t, v) => t with { Quality = v }) with
                {
                    ReplacedBy = "contents",
                },
                f.Numbers(
                        "contents",
                        t => t.Contents,
                        (t, v) => t with { Contents = v },
                        "The volume of each crude before period 1."
                    )
                    .Format2(Rule.NamedCrudes) with
                {
                    Keys = (false, true),
                },
                f.Numbers(
                        "measured",
                        t => t.Measured,
                        (t, v) => t with { Measured = v },
                        "Measured values before period 1, in place of those of its contents."
                    )
                    .Format2(Rule.OpeningState)
                    .From(-Field.MaxNumber) with
                {
                    Keys = (true, false),
                },
                f.Specs(t => t.Spec, (t, v) => t with { Spec = v }),
                f.Specs(
                        t => t.SendSpec,
                        (t, v) => t with { SendSpec = v },
                        "sendSpec",
                        "Limits that hold only while it sends."
                    )
                    .Format2(Rule.SendSpec),
                .. isCharging ? feeding : [],
                f.Number(
                        "inventoryCost",
                        t => t.InventoryCost,
                        (t, v) => t with { InventoryCost = v },
                        "The cost of a unit of volume held for a period."
                    )
                    .Required(1)
                    .PerPeriod(),
                f.Whole(
                        "settling",
                        t => t.Settling,
                        (t, v) => t with { Settling = v },
                        "The periods that it rests after receiving."
                    )
                    .Format2(Rule.Settling) with
                {
                    Measure = Measure.Wait,
                },
                f.Period(
                        "readyFrom",
                        t => t.ReadyFrom,
                        (t, v) => t with { ReadyFrom = v },
                        BeginsAfter,
                        "The first period in which it may send."
                    )
                    .Format2(Rule.OpeningState),
            ]
        )
        {
            Describe = tank => ((Tank)tank).Name,
            Concerns = (_, tank) => [((Tank)tank).Name],
            Complete = read =>
                read is Tank { Contents.Count: > 0 } tank ? tank with { Initial = tank.Contents.Values.Sum() } : read,
        };
    }

    private static Shape ChangeoverShape(FieldsOf<Changeover> f) =>
        new(
            "changeover",
            new Changeover("", "", 0),
            [
                f.Text("from", c => c.From, (c, v) => c with { From = v }, "The tank that stops.").Required(),
                f.Text("to", c => c.To, (c, v) => c with { To = v }, "The tank that starts.").Required(),
                f.Number("cost", c => c.Cost, (c, v) => c with { Cost = v }, "The cost.").Required(1),
            ]
        )
        {
            Describe = pair => $"the changeover from {((Changeover)pair).From} to {((Changeover)pair).To}",
        };

    private static Shape UnitShape(FieldsOf<Unit> f) =>
        new(
            "unit",
            new Unit { Name = "" },
            [
                f.Text("name", u => u.Name, (u, v) => u with { Name = v }, NameMeaning).Required(),
                f.Number(
                        "changeoverCost",
                        u => u.ChangeoverCost,
                        (u, v) => u with { ChangeoverCost = v },
                        "The cost of a change of tanks."
                    )
                    .Required(1),
                f.Text(
                    "initialTank",
                    u => u.InitialTank,
                    (u, v) => u with { InitialTank = v },
                    "The tank of period 0. Without one, period 1 is free."
                ) with
                {
                    Brings = Rule.OpeningState,
                },
                f.Objects(
                    "changeovers",
                    Changeover,
                    u => u.Changeovers,
                    (u, v) => u with { Changeovers = v },
                    "Optional costs by pair of charging tanks."
                ) with
                {
                    Brings = Rule.PairCosts,
                },
                f.Number(
                        "minRate",
                        u => u.MinRate,
                        (u, v) => u with { MinRate = v },
                        "The least total feed of a period."
                    )
                    .Format2(Rule.UnitVolumes)
                    .PerPeriod(),
                f.Number(
                        "maxRate",
                        u => u.MaxRate,
                        (u, v) => u with { MaxRate = v },
                        "The most total feed of a period."
                    )
                    .Format2(Rule.UnitVolumes)
                    .PerPeriod(),
                f.Of(
                        "demand",
                        FieldKind.Demand,
                        "Its feed over the horizon: a number, or min and max.",
                        u => u.Demand,
                        (u, v) => u with { Demand = (VolumeRange)v }
                    )
                    .Format2(Rule.UnitVolumes),
                f.Specs(u => u.Spec, (u, v) => u with { Spec = v }).Format2(Rule.FeedSpec),
                f.Whole(
                        "maxTanks",
                        u => u.MaxTanks,
                        (u, v) => u with { MaxTanks = v },
                        "The most tanks that feed it at once."
                    )
                    .Format2(Rule.SeveralTanks)
                    .From(1),
                f.Whole(
                        "minRun",
                        u => u.MinRun,
                        (u, v) => u with { MinRun = v },
                        "The least periods between two changeovers."
                    )
                    .Format2(Rule.LeastRun)
                    .From(1) with
                {
                    Measure = Measure.Wait,
                },
                f.Number(
                        "maxRateChange",
                        u => u.MaxRateChange,
                        (u, v) => u with { MaxRateChange = v },
                        "The most that its feed changes from one period to the next."
                    )
                    .Format2(Rule.SteadyFeed) with
                {
                    Measure = Measure.PerPeriodSquared,
                },
                f.Texts(
                        "initialTanks",
                        u => u.InitialTanks,
                        (u, v) => u with { InitialTanks = v },
                        "The tanks of period 0, if there are several."
                    )
                    .Format2(Rule.OpeningState),
                f.Number(
                        "initialRate",
                        u => u.InitialRate,
                        (u, v) => u with { InitialRate = v },
                        "The feed of period 0."
                    )
                    .Format2(Rule.OpeningState)
                    .PerPeriod(),
                f.Period(
                        "earliestChangeover",
                        u => u.EarliestChangeover,
                        (u, v) => u with { EarliestChangeover = v },
                        BeginsAfter,
                        "The first period in which it may change over."
                    )
                    .Format2(Rule.OpeningState),
            ]
        )
        {
            Describe = unit => ((Unit)unit).Name,
            Concerns = (_, unit) => [((Unit)unit).Name],
        };

    private static Shape LineShape(FieldsOf<Line> f) =>
        new(
            "line",
            new Line("", "", 0, 0),
            [
                f.Text("from", l => l.From, (l, v) => l with { From = v }, "The sender, or in format 2 'any vessel'.")
                    .Required(),
                f.Text("to", l => l.To, (l, v) => l with { To = v }, "The receiver.").Required(),
                f.Number(
                        "minRate",
                        l => l.MinRate,
                        (l, v) => l with { MinRate = v },
                        "The least that it carries in a period in use."
                    )
                    .Always()
                    .PerPeriod(),
                f.Number(
                        "maxRate",
                        l => l.MaxRate,
                        (l, v) => l with { MaxRate = v },
                        "The most that it carries in a period."
                    )
                    .Required()
                    .PerPeriod(),
                f.Text(
                        "pipeline",
                        l => l.Pipeline,
                        (l, v) => l with { Pipeline = v },
                        "The pipeline that it runs through."
                    )
                    .Format2(Rule.Pipelines),
                f.Number(
                        "startCost",
                        l => l.StartCost,
                        (l, v) => l with { StartCost = v },
                        "The cost of each operation: an unbroken run of periods in use. It needs a minRate."
                    )
                    .Format2(Rule.Operations),
                f.Number(
                        "minLot",
                        l => l.MinLot,
                        (l, v) => l with { MinLot = v },
                        "The least that an operation carries, unless it runs in the last period. It needs a minRate."
                    )
                    .Format2(Rule.Operations),
                f.Number(
                        "volumeCost",
                        l => l.VolumeCost,
                        (l, v) => l with { VolumeCost = v },
                        "The cost of each unit of volume that it carries."
                    )
                    .Format2(Rule.VolumeCosts)
                    .From(-Field.MaxNumber),
                f.Number(
                        "carried",
                        l => l.Carried,
                        (l, v) => l with { Carried = v },
                        "What an operation that is under way before period 1 has carried."
                    )
                    .Format2(Rule.OpeningState),
            ]
        )
        {
            Describe = line => $"the line from {((Line)line).From} to {((Line)line).To}",
            Concerns = (_, line) => [((Line)line).From, ((Line)line).To],
        };

    private static Shape PipelineShape(FieldsOf<Pipeline> f) =>
        new(
            "pipeline",
            new Pipeline(""),
            [
                f.Text("name", p => p.Name, (p, v) => p with { Name = v }, NameMeaning).Required(),
                f.Number(
                        "minRate",
                        p => p.MinRate,
                        (p, v) => p with { MinRate = v },
                        "The least that its lines together carry when in use."
                    )
                    .PerPeriod(),
                f.Number(
                        "maxRate",
                        p => p.MaxRate,
                        (p, v) => p with { MaxRate = v },
                        "The most that its lines together carry."
                    )
                    .PerPeriod(),
                f.Whole(
                        "maxSources",
                        p => p.MaxSources,
                        (p, v) => p with { MaxSources = v },
                        "The most senders in a period."
                    )
                    .From(1),
                f.Whole(
                        "maxDestinations",
                        p => p.MaxDestinations,
                        (p, v) => p with { MaxDestinations = v },
                        "The most receivers in a period."
                    )
                    .From(1),
            ]
        )
        {
            Describe = pipeline => ((Pipeline)pipeline).Name,
            Concerns = (plant, pipeline) => EndsOf(plant, ((Pipeline)pipeline).Name),
        };

    private static Shape OutageShape(FieldsOf<Outage> f) =>
        new(
            "outage",
            new Outage("", 1, 1),
            [
                f.Text("name", o => o.Name, (o, v) => o with { Name = v }, "The vessel, tank, unit or pipeline.")
                    .Required(),
                f.Period("first", o => o.First, (o, v) => o with { First = v }, BeginsBefore, "The first period.")
                    .Required(),
                f.Period("last", o => o.Last, (o, v) => o with { Last = v }, EndsAfter, "The last period.").Required(),
            ]
        )
        {
            Describe = outage => $"the outage of {((Outage)outage).Name}",
            Brings = Rule.Outages,
            Concerns = (plant, outage) => EndsOf(plant, ((Outage)outage).Name).Append(((Outage)outage).Name),
        };

    private static Shape StockTargetShape(FieldsOf<StockTarget> f) =>
        new(
            "stock target",
            new StockTarget(0),
            [
                f.Texts("tanks", s => s.Tanks, (s, v) => s with { Tanks = v }, "The tanks that count; by default all."),
                f.Number(
                        "min",
                        s => s.Min,
                        (s, v) => s with { Min = v },
                        "What they hold together at the end of each period."
                    )
                    .Required(),
                f.Period("first", s => s.First, (s, v) => s with { First = v }, BeginsBefore, "The first period."),
                f.Period(
                    "last",
                    s => s.Last,
                    (s, v) => s with { Last = v },
                    EndsAfter,
                    "The last period; by default the horizon's."
                ),
                f.Number(
                        "cost",
                        s => s.Cost,
                        (s, v) => s with { Cost = v },
                        "The cost of a unit of shortfall in a period."
                    )
                    .PerPeriod(),
            ]
        )
        {
            Describe = target =>
                $"the stock target of {(((StockTarget)target).Tanks is { Count: > 0 } tanks ? string.Join(", ", tanks) : "all tanks")}",
        };

    /// <summary>
    /// A volume that is due is safe in a narrower window, and one that is only capped in a wider one.
    /// </summary>
    private static Shape OrderShape(FieldsOf<Order> f) =>
        new(
            "order",
            new Order("", ""),
            [
                f.Text("from", o => o.From, (o, v) => o with { From = v }, "The sender.").Required(),
                f.Text("to", o => o.To, (o, v) => o with { To = v }, "The receiver.").Required(),
                f.Number("min", o => o.Min, (o, v) => o with { Min = v }, "The least that the line carries in all."),
                f.Number("max", o => o.Max, (o, v) => o with { Max = v }, "The most that the line carries in all."),
                f.Period("first", o => o.First, (o, v) => o with { First = v }, BeginsBefore, "The first period.")
                    .Always() with
                {
                    Rounds = order => ((Order)order).Min > 0 ? BeginsAfter : BeginsBefore,
                },
                f.Period(
                    "last",
                    o => o.Last,
                    (o, v) => o with { Last = v },
                    EndsAfter,
                    "The last period; by default the horizon's."
                ) with
                {
                    Rounds = order => ((Order)order).Min > 0 ? EndsBefore : EndsAfter,
                },
            ]
        )
        {
            Describe = order => $"the order from {((Order)order).From} to {((Order)order).To}",
            Brings = Rule.Orders,
            Concerns = (_, order) => [((Order)order).From, ((Order)order).To],
        };

    /// <summary>Both ends move later, so that campaigns that meet within a period still meet.</summary>
    private static Shape CampaignShape(FieldsOf<Campaign> f) =>
        new(
            "campaign",
            new Campaign("", 1, 1),
            [
                f.Text("unit", c => c.Unit, (c, v) => c with { Unit = v }, "The unit.").Required(),
                f.Period("first", c => c.First, (c, v) => c with { First = v }, BeginsAfter, "The first period.")
                    .Required(),
                f.Period("last", c => c.Last, (c, v) => c with { Last = v }, EndsAfter, "The last period.").Required(),
                f.Number(
                        "minRate",
                        c => c.MinRate,
                        (c, v) => c with { MinRate = v },
                        "The least total feed of a period."
                    )
                    .PerPeriod(),
                f.Number(
                        "maxRate",
                        c => c.MaxRate,
                        (c, v) => c with { MaxRate = v },
                        "The most total feed of a period."
                    )
                    .PerPeriod(),
                f.Of(
                    "demand",
                    FieldKind.Demand,
                    "The feed over these periods: a number, or min and max.",
                    c => c.Demand,
                    (c, v) => c with { Demand = (VolumeRange)v }
                ),
                f.Specs(c => c.Spec, (c, v) => c with { Spec = v }),
            ]
        )
        {
            Describe = campaign =>
                $"the campaign of {((Campaign)campaign).Unit} from period {((Campaign)campaign).First}",
            Brings = Rule.Campaigns,
            Concerns = (_, campaign) => [((Campaign)campaign).Unit],
        };

    private static Shape WaiverShape(FieldsOf<Waiver> f) =>
        new(
            "waiver",
            new Waiver("", 1),
            [
                f.Text("name", w => w.Name, (w, v) => w with { Name = v }, "The unit or tank.").Required(),
                f.Period("last", w => w.Last, (w, v) => w with { Last = v }, EndsBefore, "The last period.")
                    .Required()
                    .From(0),
                f.Specs(w => w.Spec, (w, v) => w with { Spec = v }),
            ]
        )
        {
            Describe = waiver => $"the waiver for {((Waiver)waiver).Name}",
            Brings = Rule.OpeningBreach,
            Concerns = (_, waiver) => [((Waiver)waiver).Name],
        };
}
