using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Replanning;

/// <summary>
/// The verifier allows more than the LP does, as a schedule may have been rounded by hand. This moves each figure
/// of an instance that a schedule misses by such a hair, so that the model holds that schedule exactly.
/// </summary>
internal sealed class StartFit(Network network, Movements moved, int periods, double reach)
{
    /// <summary>A miss below this share of the model's unit is one that the model allows by itself.</summary>
    private const double Unseen = 1e-9;

    /// <summary>What the verifier takes for no flow, as a share of the typical volume.</summary>
    private const double Dust = 2e-6;

    private IEnumerable<int> Periods => Enumerable.Range(1, periods);

    public static Schedule WithoutDust(Network network, Schedule schedule)
    {
        double DustOn(Flow flow) =>
            Dust
            * Math.Min(network.Sizes.Typical, network.Lines[network.LineBetween(flow.From, flow.To)!.Value].MaxRate);
        return schedule with { Flows = [.. schedule.Flows.Where(flow => flow.Volume > DustOn(flow))] };
    }

    /// <summary>
    /// A valid schedule is fitted whole. Of another, only the frozen periods are, and only within the tolerance.
    /// </summary>
    public static Instance Fit(Network network, Schedule start, bool isValid, int frozen, Blending blending)
    {
        var moved = new Movements(network, start);
        var fit = new StartFit(
            network,
            moved,
            isValid ? network.Periods : frozen,
            isValid ? double.PositiveInfinity : Dust * network.Sizes.Typical / 2
        );
        return fit.Fit(blending == Blending.Exact ? new Mixing(moved) : null);
    }

    private Instance Fit(Mixing? mixing)
    {
        var instance = network.Instance;
        return instance with
        {
            Vessels = [.. instance.Vessels.Select(FitVessel)],
            StorageTanks = [.. instance.StorageTanks.Select(tank => FitTank(tank, mixing))],
            ChargingTanks = [.. instance.ChargingTanks.Select(tank => FitDemand(FitTank(tank, mixing)))],
            Units = [.. instance.Units.Select(unit => FitUnit(unit, mixing))],
            Lines =
            [
                .. instance.Lines.Select(
                    (line, index) =>
                        line with
                        {
                            MinRate = Lowered(line.MinRate, InUse(t => moved.Volume(index, t))),
                            MaxRate = Raised(line.MaxRate, InUse(t => moved.Volume(index, t))),
                            MinLot = Lowered(line.MinLot, Lots(index)),
                        }
                ),
            ],
            Campaigns = [.. instance.Campaigns.Select(campaign => FitCampaign(campaign, mixing))],
            Pipelines = [.. instance.Pipelines.Select(FitPipeline)],
            Orders = [.. instance.Orders.Select(FitOrder)],
            StockTargets = [.. instance.StockTargets.Select(FitTarget)],
        };
    }

    private bool IsHair(double miss) => miss > Unseen * network.Sizes.Unit && miss <= reach;

    private double Raised(double limit, IEnumerable<double> values) =>
        values.Where(value => IsHair(value - limit)).DefaultIfEmpty(limit).Max();

    private double? Raised(double? limit, IEnumerable<double> values) =>
        limit is { } most ? Raised(most, values) : null;

    private double Lowered(double limit, IEnumerable<double> values) =>
        values.Where(value => IsHair(limit - value)).DefaultIfEmpty(limit).Min();

    private double Moved(double exact, double value) => IsHair(Math.Abs(value - exact)) ? value : exact;

    private VolumeRange Fitted(VolumeRange range, double total) =>
        range.Min == range.Max
            ? new(Moved(range.Min, total), Moved(range.Min, total))
            : new(Lowered(range.Min, [total]), Raised(range.Max, [total]));

    private IEnumerable<double> InUse(Func<int, double> volume) => Periods.Select(volume).Where(value => value > 0);

    /// <summary>What each operation carried that has ended.</summary>
    private IEnumerable<double> Lots(int line)
    {
        double carried = network.Lines[line].Carried ?? 0;
        foreach (double volume in Periods.Select(t => moved.Volume(line, t)))
        {
            if (volume == 0 && carried > 0)
                yield return carried;
            carried = volume > 0 ? carried + volume : 0;
        }
    }

    private Vessel FitVessel(Vessel vessel)
    {
        double Unloaded(int? parcel) =>
            moved
                .Schedule.Flows.Where(flow =>
                    flow.From == vessel.Name && flow.Period <= periods && flow.Parcel == parcel
                )
                .Sum(flow => flow.Volume);
        List<Parcel> parcels =
        [
            .. vessel.Parcels.Select(
                (parcel, index) => parcel with { Volume = Moved(parcel.Volume, Unloaded(index + 1)) }
            ),
        ];
        return vessel with
        {
            Parcels = parcels,
            Volume = parcels.Count > 0 ? parcels.Sum(parcel => parcel.Volume) : Moved(vessel.Volume, Unloaded(null)),
            MaxRate = Raised(vessel.MaxRate, InUse(t => moved.Outflow(vessel.Name, t))),
        };
    }

    /// <summary>
    /// A level below the minimum gets more stock rather than a lower limit, which could be negative.
    /// </summary>
    private Tank FitTank(Tank tank, Mixing? mixing)
    {
        IEnumerable<double> LevelsAfter(Func<string, int, double> flow) =>
            Periods.Where(t => flow(tank.Name, t) > 0).Select(t => moved.Level(tank.Name, t));
        double more = tank.Min - Lowered(tank.Min, LevelsAfter(moved.Outflow));
        return tank with
        {
            Initial = tank.Initial + more,
            Contents = tank.Contents.ToDictionary(
                entry => entry.Key,
                entry => tank.Initial > 0 ? entry.Value * (1 + more / tank.Initial) : entry.Value
            ),
            Max = Raised(tank.Max, LevelsAfter(moved.Inflow)) + more,
            Spec = FitSpecs(tank.Spec, t =>
                mixing is not null && mixing.HoldsCrude(tank.Name, t) ? mixing.In(tank.Name, t) : null
            ),
            SendSpec = FitSpecs(tank.SendSpec, t => moved.Outflow(tank.Name, t) > 0 ? mixing?.In(tank.Name, t) : null),
        };
    }

    private Tank FitDemand(Tank tank)
    {
        var feeds = network.LinesOutOf(tank.Name).FindAll(network.IsFeed);
        var range = Fitted(tank.Delivery, Periods.Sum(t => moved.Total(feeds, t)));
        return tank.DemandRange is null ? tank with { Demand = range.Min } : tank with { DemandRange = range };
    }

    private Unit FitUnit(Unit unit, Mixing? mixing)
    {
        double Feed(int t) => t == 0 ? unit.InitialRate ?? 0 : moved.Inflow(unit.Name, t);
        var steps = Periods
            .Where(t =>
                !network.IsOut(unit.Name, t)
                && (t > 1 ? !network.IsOut(unit.Name, t - 1) : unit.InitialRate is not null)
            )
            .Select(t => Math.Abs(Feed(t) - Feed(t - 1)));
        IEnumerable<double> Unless(Func<Campaign, double?> replaced) =>
            InUse(t =>
                network.Instance.Campaigns.Any(campaign =>
                    campaign.Unit == unit.Name
                    && campaign.First <= t
                    && t <= campaign.Last
                    && replaced(campaign) is not null
                )
                    ? 0
                    : Feed(t)
            );
        return unit with
        {
            MinRate = Lowered(unit.MinRate, Unless(campaign => campaign.MinRate)),
            MaxRate = Raised(unit.MaxRate, Unless(campaign => campaign.MaxRate)),
            MaxRateChange = Raised(unit.MaxRateChange, steps),
            Demand = unit.Demand is { } demand ? Fitted(demand, Periods.Sum(Feed)) : null,
            Spec = FitSpecs(unit.Spec, t => mixing?.Into(unit.Name, t)),
        };
    }

    private Campaign FitCampaign(Campaign campaign, Mixing? mixing)
    {
        bool IsWithin(int t) => campaign.First <= t && t <= campaign.Last;
        var rates = InUse(t => IsWithin(t) ? moved.Inflow(campaign.Unit, t) : 0);
        return campaign with
        {
            MinRate = campaign.MinRate is { } least ? Lowered(least, rates) : null,
            MaxRate = Raised(campaign.MaxRate, rates),
            Demand = campaign.Demand is { } demand ? Fitted(demand, rates.Sum()) : null,
            Spec = FitSpecs(campaign.Spec, t => IsWithin(t) ? mixing?.Into(campaign.Unit, t) : null),
        };
    }

    private Dictionary<string, Spec> FitSpecs(IReadOnlyDictionary<string, Spec> specs, Func<int, double[]?> assayIn) =>
        specs.ToDictionary(
            entry => entry.Key,
            entry =>
            {
                var (spec, property) = (entry.Value, network.Assays.Keys.IndexOf(entry.Key));
                double width = network.Assays.WidthOf(property, spec);
                var misses = Periods
                    .Select(assayIn)
                    .OfType<double[]>()
                    .Select(assay => assay[property])
                    .Where(value =>
                        Math.Max(value - spec.Max, spec.Min - value) / width
                            is > 10 * Unseen
                                and <= InstanceValidator.SpecTolerance
                    )
                    .ToList();
                return new Spec(misses.Append(spec.Min).Min(), misses.Append(spec.Max).Max());
            }
        );

    private Pipeline FitPipeline(Pipeline pipeline)
    {
        int[] lines =
        [
            .. Enumerable.Range(0, network.Lines.Count).Where(line => network.Lines[line].Pipeline == pipeline.Name),
        ];
        return pipeline with
        {
            MinRate = Lowered(pipeline.MinRate, InUse(t => moved.Total(lines, t))),
            MaxRate = Raised(pipeline.MaxRate, InUse(t => moved.Total(lines, t))),
        };
    }

    private Order FitOrder(Order order)
    {
        double total = Periods
            .Where(t => t >= order.First && !(t > order.Last))
            .Sum(t => moved.Volume(network.LineBetween(order.From, order.To)!.Value, t));
        return order with { Min = Lowered(order.Min, [total]), Max = Raised(order.Max, [total]) };
    }

    private StockTarget FitTarget(StockTarget target)
    {
        var tanks = network.Tanks.Where(target.Counts);
        var held = Periods
            .Where(t => t >= target.First && !(t > target.Last))
            .Select(t => tanks.Sum(tank => moved.Level(tank.Name, t)));
        return target.Cost is null ? target with { Min = Lowered(target.Min, held) } : target;
    }
}
