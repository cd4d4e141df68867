using BranchAndCut.Crude.Instances;
using BranchAndCut.ModelFiles;
using BranchAndCut.Modeling;

namespace BranchAndCut.Tests.Support;

/// <summary>
/// The rules under true mixing, to the letter, for an oracle to solve. It shares nothing with the formulations, and
/// takes every figure as it is given, so a figure that they cut down wrongly shows as another optimum.
/// </summary>
internal sealed class LiteralModel
{
    private const double Infinity = double.PositiveInfinity;

    private readonly Instance plant;
    private readonly Model model = new();
    private readonly List<ProductRow> products = [];
    private readonly List<Vessel> vessels;
    private readonly List<Line> lines;
    private readonly Dictionary<Line, Expression[]> flow = [],
        carries = [],
        isOpen = [];
    private readonly Dictionary<(Line, int), Expression[]> parcelFlow = [];
    private readonly Dictionary<string, Expression[]> level = [];

    public LiteralModel(Instance plant)
    {
        this.plant = plant;
        var late = plant.Vessels.Where(vessel => plant.Format > 1 && vessel.Arrival > plant.Periods).ToList();
        vessels = [.. plant.Vessels.Except(late).OrderBy(vessel => vessel.Arrival)];
        lines = [.. plant.Lines.Where(line => !late.Exists(vessel => vessel.Name == line.From))];
        lines.ForEach(AddLine);
        AddVessels();
        foreach (var tank in plant.Tanks)
            AddTank(tank);
        Row(0, Expression.Sum([.. plant.Units.Select(AddUnit)]), plant.MaxChangeovers);
        foreach (var pipeline in plant.Pipelines)
            AddPipeline(pipeline);
        AddCommitments();
        var keys = plant.Specs.Select(entry => entry.Key);
        foreach (string key in keys.Distinct())
            AddProperty(key);
        if (plant.Crudes.Any(crude => crude.Margin != 0))
            AddProperty(null);
    }

    private IEnumerable<int> Periods => Enumerable.Range(1, plant.Periods);

    public void Write(string path)
    {
        using var file = File.Create(path);
        new ModelText(model, forLp: true, [], products).WriteTo(file);
    }

    private Expression[] Columns(double lower, double upper, bool isInteger = false) =>
        [0, .. Periods.Select(_ => model.AddColumn(new($"x{model.Columns.Count}", lower, upper, isInteger)))];

    private Expression[] Binaries() => Columns(0, 1, isInteger: true);

    private void Row(double lower, Expression sum, double? upper) => model.AddRow("r", lower, sum, upper ?? Infinity);

    private void AtMost(Expression left, Expression right) => Row(-Infinity, left - right, 0);

    private Expression Over(Func<int, Expression> term, int first = 1, int? last = null) =>
        Expression.Sum(Periods.Where(t => t >= first && !(t > last)).Select(term));

    private Expression Total(IEnumerable<Line> some, int t) => Expression.Sum(some.Select(line => flow[line][t]));

    private List<Line> Into(string name) => lines.FindAll(line => line.To == name);

    private List<Line> OutOf(string name) => lines.FindAll(line => line.From == name);

    private bool IsFeed(Line line) => plant.Units.Any(unit => unit.Name == line.To);

    private bool IsOut(string? name, int t) =>
        plant.Outages.Any(outage => outage.Name == name && outage.First <= t && t <= outage.Last);

    private void AddLine(Line line)
    {
        flow[line] = Columns(0, line.MaxRate);
        carries[line] = Binaries();
        // A tank may stand on a unit and send nothing.
        isOpen[line] = IsFeed(line) ? Binaries() : carries[line];
        foreach (int t in Periods)
        {
            AtMost(line.MinRate * isOpen[line][t], flow[line][t]);
            AtMost(flow[line][t], line.MaxRate * carries[line][t]);
            AtMost(
                carries[line][t],
                IsOut(line.From, t) || IsOut(line.To, t) || IsOut(line.Pipeline, t) ? 0 : isOpen[line][t]
            );
        }
        if (line.VolumeCost != 0)
            model.AddCost(line.VolumeCost * Over(t => flow[line][t]));
        if (line.StartCost > 0 || line.MinLot > 0)
            AddOperations(line);
    }

    /// <summary>A row for each stretch of periods that could be an operation.</summary>
    private void AddOperations(Line line)
    {
        var starts = Columns(0, 1);
        Expression Runs(int t) =>
            t > 0 ? carries[line][t]
            : t == 0 && line.Carried is not null ? 1
            : 0;
        foreach (int t in Periods)
            AtMost(Runs(t) - Runs(t - 1), starts[t]);
        model.AddCost(line.StartCost * Over(t => starts[t]));
        for (int first = line.Carried is null ? 1 : 0; first < plant.Periods; first++)
        {
            for (int last = first; last < plant.Periods; last++)
            {
                var breaks = Runs(first - 1) + Over(t => 1 - Runs(t), first, last) + Runs(last + 1);
                AtMost(
                    line.MinLot * (1 - breaks),
                    (first == 0 ? line.Carried!.Value : 0) + Over(t => flow[line][t], first, last)
                );
            }
        }
    }

    private Campaign? CampaignOf(Unit unit, int t) =>
        plant.Campaigns.SingleOrDefault(campaign =>
            campaign.Unit == unit.Name && campaign.First <= t && t <= campaign.Last
        );

    private void AddVessels()
    {
        var berths = new Expression[plant.Periods + 1];
        Expression previous = 0;
        foreach (var vessel in vessels)
        {
            Expression[] docks = Binaries(),
                leaves = Binaries();
            Expression first = Over(t => t * docks[t]),
                last = Over(t => t * leaves[t]);
            Row(1, Over(t => docks[t]), 1);
            Row(1, Over(t => leaves[t]), 1);
            Row(vessel.Arrival, first, vessel.Docked ? 1 : null);
            AtMost(first, last);
            AtMost(previous, first);
            Row(0, last, vessel.Deadline);
            previous = first;
            model.AddCost(vessel.UnloadingCost * (last - first + 1) + vessel.WaitingCost * (first - vessel.Arrival));
            model.AddCost(Over(t => vessel.DemurrageCost * Math.Max(0, t - (vessel.FreeUntil ?? t)) * leaves[t]));
            foreach (int t in Periods)
            {
                var docked = Over(u => docks[u], 1, t) - Over(u => leaves[u], 1, t - 1);
                berths[t] += docked;
                OutOf(vessel.Name).ForEach(line => AtMost(carries[line][t], docked));
                Row(0, Total(OutOf(vessel.Name), t), vessel.MaxRate);
                Row(0, Expression.Sum(OutOf(vessel.Name).Select(line => carries[line][t])), vessel.MaxTanks);
            }
            AddCargo(vessel);
        }
        foreach (int t in Periods)
            AtMost(berths[t], plant.Berths);
    }

    private void AddCargo(Vessel vessel)
    {
        double[] volumes = [.. vessel.Parcels.Select(parcel => parcel.Volume).DefaultIfEmpty(vessel.Volume)];
        var (outlets, earlier) = (OutOf(vessel.Name), new List<Expression[]>());
        foreach (var (parcel, volume) in volumes.Index())
        {
            outlets.ForEach(line => parcelFlow[(line, parcel)] = Columns(0, volume));
            Expression Unloaded(int t) => Expression.Sum(outlets.Select(line => parcelFlow[(line, parcel)][t]));
            Row(volume, Over(Unloaded), volume);
            var runs = Binaries();
            foreach (int t in Periods)
            {
                AtMost(Unloaded(t), volume * runs[t]);
                foreach (var later in earlier.SelectMany(other => other[(t + 1)..]))
                    AtMost(runs[t] + later, 1);
            }
            earlier.Add(runs);
        }
        foreach (var (line, t) in outlets.SelectMany(_ => Periods, (line, t) => (line, t)))
            Row(0, flow[line][t] - Expression.Sum(volumes.Select((_, parcel) => parcelFlow[(line, parcel)][t])), 0);
    }

    private void AddTank(Tank tank)
    {
        var held = level[tank.Name] = Columns(Math.Min(tank.Min, tank.Initial), Math.Max(tank.Max, tank.Initial));
        held[0] = tank.Initial;
        List<Line> inlets = Into(tank.Name),
            outlets = OutOf(tank.Name),
            feeds = outlets.FindAll(IsFeed);
        bool isCharging = plant.ChargingTanks.Contains(tank);
        bool rests = isCharging || tank.Settling > 0 || !plant.StorageSendsWhileReceiving;
        foreach (int t in Periods)
        {
            Row(0, held[t - 1] + Total(inlets, t) - Total(outlets, t) - held[t], 0);
            model.AddCost(tank.InventoryCost / 2 * (held[t - 1] + held[t]));
            foreach (var outlet in outlets.Where(_ => tank.Initial < tank.Min))
                AtMost(tank.Min * carries[outlet][t], held[t]);
            foreach (var inlet in inlets.Where(_ => tank.Initial > tank.Max))
                AtMost(held[t], tank.Max + tank.Initial * (1 - carries[inlet][t]));
            AtMost(Expression.Sum(feeds.Select(line => isOpen[line][t])), tank.MaxUnits);
            foreach (var outlet in outlets)
            {
                AtMost(isOpen[outlet][t], t < tank.ReadyFrom ? 0 : 1);
                for (int u = t; rests && u >= Math.Max(1, t - tank.Settling); u--)
                    inlets.ForEach(inlet => AtMost(carries[inlet][u] + isOpen[outlet][t], 1));
            }
        }
        if (isCharging)
            Row(tank.Delivery.Min, Over(t => Total(feeds, t)), tank.Delivery.Max);
    }

    /// <summary>Returns the number of its changeovers.</summary>
    private Expression AddUnit(Unit unit)
    {
        var (feeds, changes, pairCosts) = (Into(unit.Name), Binaries(), Columns(0, Infinity));
        Expression Stands(string tank, int t) =>
            t == 0 ? (unit.OpeningTanks.Contains(tank) ? 1 : 0)
            : feeds.Find(line => line.From == tank) is { } line ? isOpen[line][t]
            : 0;
        foreach (int t in Periods)
        {
            bool runs = !IsOut(unit.Name, t);
            Row(runs ? 1 : 0, Expression.Sum(feeds.Select(line => isOpen[line][t])), runs ? unit.MaxTanks : 0);
            AtMost(Over(u => changes[u], t, t + unit.MinRun - 1), 1);
            AtMost(changes[t], t < unit.EarliestChangeover ? 0 : 1);
            model.AddCost(unit.MaxTanks > 1 ? unit.ChangeoverCost * changes[t] : pairCosts[t]);
            Row(
                runs ? CampaignOf(unit, t)?.MinRate ?? unit.MinRate : 0,
                Total(feeds, t),
                CampaignOf(unit, t)?.MaxRate ?? unit.MaxRate
            );
            if (!runs || IsOut(unit.Name, t - 1))
                continue;
            if (unit.MaxRateChange is { } step && (t > 1 || unit.InitialRate is not null))
                Row(-step, Total(feeds, t) - (t > 1 ? Total(feeds, t - 1) : unit.InitialRate!.Value), step);
            foreach (var tank in plant.ChargingTanks.Where(_ => t > 1 || unit.OpeningTanks.Count > 0))
            {
                AtMost(Stands(tank.Name, t) - Stands(tank.Name, t - 1), changes[t]);
                AtMost(Stands(tank.Name, t - 1) - Stands(tank.Name, t), changes[t]);
                foreach (var next in feeds)
                    AtMost(
                        unit.CostOf(tank.Name, next.From) * (Stands(tank.Name, t - 1) + isOpen[next][t] - 1),
                        pairCosts[t]
                    );
            }
        }
        Row(unit.Demand?.Min ?? 0, Over(t => Total(feeds, t)), unit.Demand?.Max);
        foreach (var campaign in plant.Campaigns.Where(campaign => campaign.Unit == unit.Name))
        {
            double share = Periods.Count(t => CampaignOf(unit, t) == campaign) / (campaign.Last - campaign.First + 1.0);
            if (share > 0)
                Row(
                    share * campaign.Demand?.Min ?? 0,
                    Over(t => Total(feeds, t), campaign.First, campaign.Last),
                    share * campaign.Demand?.Max
                );
        }
        return Over(t => changes[t]);
    }

    private void AddPipeline(Pipeline pipeline)
    {
        var members = lines.FindAll(line => line.Pipeline == pipeline.Name);
        Expression[] AnyOf(IEnumerable<Line> some)
        {
            var any = Binaries();
            foreach (var (line, t) in some.SelectMany(_ => Periods, (line, t) => (line, t)))
                AtMost(carries[line][t], any[t]);
            return any;
        }
        var isOn = AnyOf(members);
        List<Expression[]> senders = [.. members.GroupBy(line => line.From).Select(AnyOf)],
            receivers = [.. members.GroupBy(line => line.To).Select(AnyOf)];
        foreach (int t in Periods)
        {
            AtMost(pipeline.MinRate * isOn[t], Total(members, t));
            Row(0, Total(members, t), pipeline.MaxRate);
            Row(0, Expression.Sum(senders.Select(sends => sends[t])), pipeline.MaxSources);
            Row(0, Expression.Sum(receivers.Select(receives => receives[t])), pipeline.MaxDestinations);
        }
    }

    private void AddCommitments()
    {
        foreach (var target in plant.StockTargets)
        {
            var shortfall = Columns(0, target.Cost is null ? 0 : Infinity);
            var tanks = plant.Tanks.Where(tank => target.Tanks.Count == 0 || target.Tanks.Contains(tank.Name));
            model.AddCost((target.Cost ?? 0) * Over(t => shortfall[t]));
            foreach (int t in Periods.Where(t => t >= target.First && !(t > target.Last)))
                AtMost(target.Min, shortfall[t] + Expression.Sum(tanks.Select(tank => level[tank.Name][t])));
        }
        foreach (var order in plant.Orders.Where(order => order.First <= plant.Periods))
        {
            if (lines.Find(line => line.From == order.From && line.To == order.To) is { } line)
                Row(order.Min, Over(t => flow[line][t], order.First, order.Last), order.Max);
        }
    }

    /// <summary>Follows a component or a crude's share through the tanks, or the margin for a key of null.</summary>
    private void AddProperty(string? key)
    {
        double OfPlain(IReadOnlyDictionary<string, double> quality) => key is null ? 0 : quality.GetValueOrDefault(key);
        double OfCrude(string name) =>
            plant.Crudes.First(crude => crude.Name == name) is var crude && key is null ? crude.Margin
            : key == name ? 1
            : OfPlain(crude.Quality);
        double OfParcel(Vessel vessel, int parcel) =>
            vessel.Parcels.Count > 0 ? OfCrude(vessel.Parcels[parcel].Crude) : OfPlain(vessel.Quality);
        double[] values =
        [
            0,
            .. plant.Crudes.Select(crude => OfCrude(crude.Name)),
            .. plant.Tanks.Select(tank => OfPlain(tank.Quality)),
            .. vessels.Select(vessel => OfPlain(vessel.Quality)),
            .. plant.Tanks.Select(tank => OfPlain(tank.Measured)),
        ];
        var amount = lines.ToDictionary(line => line, _ => Columns(-Infinity, Infinity));
        Expression Amount(IEnumerable<Line> some, int t) => Expression.Sum(some.Select(line => amount[line][t]));
        void Limit(IReadOnlyDictionary<string, Spec> specs, Expression content, Expression volume)
        {
            var spec = key is null ? null : specs.GetValueOrDefault(key);
            AtMost(Math.Max(spec?.Min ?? -Infinity, values.Min()) * volume, content);
            AtMost(content, Math.Min(spec?.Max ?? Infinity, values.Max()) * volume);
        }

        foreach (
            var (vessel, line) in vessels.SelectMany(vessel => OutOf(vessel.Name), (vessel, line) => (vessel, line))
        )
        {
            var parcels = Enumerable.Range(0, Math.Max(1, vessel.Parcels.Count));
            foreach (int t in Periods)
                Row(
                    0,
                    amount[line][t]
                        - Expression.Sum(
                            parcels.Select(parcel => OfParcel(vessel, parcel) * parcelFlow[(line, parcel)][t])
                        ),
                    0
                );
        }
        foreach (var tank in plant.Tanks)
        {
            Expression[] blend = Columns(values.Min(), values.Max()),
                content = Columns(-Infinity, Infinity);
            content[0] =
                key is not null && tank.Measured.TryGetValue(key, out double measured) ? tank.Initial * measured
                : tank.Contents.Count > 0 ? tank.Contents.Sum(part => part.Value * OfCrude(part.Key))
                : tank.Initial * OfPlain(tank.Quality);
            blend[0] = tank.Initial > 0 ? 1 / tank.Initial * content[0] : blend[1];
            var own = key is null ? null : tank.Spec.GetValueOrDefault(key);
            bool opensOff =
                tank.Initial > 0
                && Math.Max(own?.Min - blend[0].Constant ?? 0, blend[0].Constant - own?.Max ?? 0) > 1e-9;
            foreach (int t in Periods)
            {
                // Implied, but it spares the oracle most of its branching: a blend moves only when the tank receives.
                var reach =
                    (values.Max() - values.Min()) * Expression.Sum(Into(tank.Name).Select(line => carries[line][t]));
                AtMost(blend[t] - blend[t - 1], reach);
                AtMost(blend[t - 1] - blend[t], reach);
                Row(0, content[t - 1] + Amount(Into(tank.Name), t) - Amount(OutOf(tank.Name), t) - content[t], 0);
                foreach (
                    var (part, volume) in OutOf(tank.Name)
                        .Select(line => (amount[line][t], flow[line][t]))
                        .Append((content[t], level[tank.Name][t]))
                )
                {
                    products.Add(new("mixing", part, blend[t], volume));
                    Limit(opensOff ? new Dictionary<string, Spec>() : tank.Spec, part, volume);
                }
                foreach (var line in Into(tank.Name).Where(_ => opensOff))
                {
                    var spare = (values.Max() - values.Min()) * (1 - carries[line][t]);
                    AtMost(Math.Max(own!.Min, values.Min()) - spare, blend[t]);
                    AtMost(blend[t], Math.Min(own.Max, values.Max()) + spare);
                }
                foreach (var line in OutOf(tank.Name).Where(_ => tank.SendSpec.Count > 0))
                    Limit(plant.Waived(tank.Name, tank.SendSpec, t), amount[line][t], flow[line][t]);
            }
        }
        foreach (var (unit, t) in plant.Units.SelectMany(_ => Periods, (unit, t) => (unit, t)))
        {
            Limit(
                plant.Waived(
                    unit.Name,
                    CampaignOf(unit, t)?.Spec is { } own && own.ContainsKey(key ?? "") ? own : unit.Spec,
                    t
                ),
                Amount(Into(unit.Name), t),
                Total(Into(unit.Name), t)
            );
            model.AddCost(key is null ? -1 * Amount(Into(unit.Name), t) : 0);
        }
    }
}
