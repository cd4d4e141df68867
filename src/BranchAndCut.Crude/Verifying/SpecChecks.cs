using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>Rules 10, 11, 17, 25 and 26: on the true mixtures, and on the qualities that the flows state.</summary>
internal sealed class SpecChecks(Ledger books, Lots lots)
{
    /// <summary>A mixture of equal values differs from them by this share, at most.</summary>
    private const double Rounding = 1e-12;

    private const double Distant = 8;

    private Instance Instance => books.Instance;

    public List<(int Rule, OffSpec Breach)> TrueBreaches()
    {
        var breaches = new List<(int, OffSpec)>();
        void Check(int rule, string name, string key, Spec stated, Func<int, double[], double> mixture)
        {
            double[] values = lots.Values(key);
            for (int t = 1; t <= books.Periods; t++)
            {
                var spec = rule == 10 ? stated : Instance.Waived(name, key, stated, t);
                double value = mixture(t, values),
                    width = WidthOf(spec, values),
                    limit = Math.Clamp(value, spec.Min, spec.Max);
                if (Math.Abs(value - limit) > InstanceValidator.SpecTolerance * width + Rounding * Math.Abs(value))
                    breaches.Add((rule, new(name, key, t, value, limit, Math.Abs(value - limit) / width)));
            }
        }
        foreach (var tank in Instance.Tanks)
        {
            double empty = books.Tolerance(tank);
            // The opening blend was judged with the plant.
            int firstReceipt =
                tank.Spec.Count == 0 ? 0 : Array.FindIndex(books.Received(tank.Name), volume => volume > empty);
            foreach (var (key, spec) in tank.Spec)
                Check(10, tank.Name, key, spec, (t, values) =>
                    firstReceipt > 0
                    && t >= firstReceipt
                    && books.Levels(tank.Name)[t] + books.Sent(tank.Name)[t] > empty
                        ? lots.In(tank.Name, t, values)
                        : double.NaN
                );
            bool[] sends = tank.SendSpec.Count > 0 ? books.InUse(line => line.From == tank.Name) : [];
            foreach (var (key, spec) in tank.SendSpec)
                Check(26, tank.Name, key, spec, (t, values) => sends[t] ? lots.In(tank.Name, t, values) : double.NaN);
        }
        foreach (var (rule, unit, key, spec, holdsIn) in FeedSpecs())
            Check(rule, unit.Name, key, spec, (t, values) =>
                holdsIn(t) ? FeedMean(unit, t, flow => lots.On(flow, values)) : double.NaN
            );
        return breaches;
    }

    /// <summary>What a flow states, or in format 2 what it truly carries if it states nothing.</summary>
    public void CheckStated()
    {
        foreach (string key in Instance.Components.Concat(Instance.Crudes.Select(crude => crude.Name)))
        {
            double[] values = lots.Values(key);
            double Stated(Flow flow) =>
                flow.Quality.TryGetValue(key, out double value) ? value
                : lots.On(flow, values) is var truly && double.IsNaN(truly) ? 0
                : truly;
            foreach (
                var flow in books.Schedule.Flows.Where(flow => Instance.Vessels.Any(vessel => vessel.Name == flow.From))
            )
                CheckFlow(flow, key, 11, Exactly(lots.On(flow, values)), values);
            foreach (var tank in Instance.Tanks)
            {
                bool isFixed = Instance.Format == 1 && Instance.StorageTanks.Contains(tank);
                if (tank.SendSpec.TryGetValue(key, out var sent))
                {
                    foreach (var flow in books.Schedule.Flows.Where(flow => flow.From == tank.Name))
                        CheckFlow(
                            flow with
                            {
                                Quality = new Dictionary<string, double> { [key] = Stated(flow) },
                            },
                            key,
                            26,
                            Instance.Waived(tank.Name, key, sent, flow.Period),
                            values
                        );
                }
                var spec = tank.Spec.GetValueOrDefault(key);
                if (spec is not null && tank.Initial > 0 && lots.In(tank.Name, 0, values) is var opening)
                    spec = new(Math.Min(spec.Min, opening), Math.Max(spec.Max, opening));
                if (spec is null && !isFixed)
                    continue;
                foreach (var flow in books.Schedule.Flows.Where(flow => flow.From == tank.Name))
                    CheckFlow(flow, key, spec is null ? 11 : 10, spec ?? Exactly(tank.Quality[key]), values);
                if (spec is not null)
                    CheckContent(tank, key, spec, values, Stated);
            }
            foreach (var (rule, unit, _, stated, holdsIn) in FeedSpecs().Where(entry => entry.Key == key))
            {
                for (int t = 1; t <= books.Periods; t++)
                {
                    var spec = Instance.Waived(unit.Name, key, stated, t);
                    double value = FeedMean(unit, t, Stated),
                        volume = books.Received(unit.Name)[t];
                    if (holdsIn(t) && Misses(value * volume, volume, spec, values))
                        books.Fail(
                            rule,
                            t,
                            Excess.Outside(unit.Name, value, spec.Min, spec.Max) with
                            {
                                Key = key,
                            },
                            $"{unit.Name}'s feed has {key} {value:G6} in {books.When(t)}, outside its spec"
                        );
                }
            }
        }
    }

    private static Spec Exactly(double value) => new(value, value);

    /// <summary>A unit's own spec holds where no campaign has one for its key.</summary>
    private IEnumerable<(int Rule, Unit Unit, string Key, Spec Spec, Func<int, bool> HoldsIn)> FeedSpecs()
    {
        foreach (var unit in Instance.Units)
        {
            foreach (var (key, spec) in unit.Spec)
                yield return (17, unit, key, spec, t => books.CampaignOf(unit, t)?.Spec.ContainsKey(key) != true);
            foreach (var campaign in Instance.Campaigns.Where(campaign => campaign.Unit == unit.Name))
            {
                foreach (var (key, spec) in campaign.Spec)
                    yield return (25, unit, key, spec, t => campaign.First <= t && t <= campaign.Last);
            }
        }
    }

    /// <summary>
    /// An open or distant end counts as the furthest value among the crudes, and a spec of no width takes their
    /// range.
    /// </summary>
    private double WidthOf(Spec spec, double[] values)
    {
        double least = values.DefaultIfEmpty().Min(),
            most = values.DefaultIfEmpty().Max();
        double width = Math.Min(spec.Max, most) - Math.Max(spec.Min, least);
        // Format 1 has no open ends, and an end is distant there only if it dwarfs the crudes' range.
        if (Instance.Format == 1 && spec.Max - spec.Min <= Distant * (most - least))
            width = spec.Max - spec.Min;
        return width > 0 ? width
            : most > least ? most - least
            : most != 0 ? Math.Abs(most)
            : 1;
    }

    private double FeedMean(Unit unit, int period, Func<Flow, double> value)
    {
        double total = books.Received(unit.Name)[period];
        return total > books.Tolerance(unit.MaxRate ?? double.PositiveInfinity, 0)
            ? lots.Into(unit.Name, period).Sum(flow => flow.Volume * value(flow)) / total
            : double.NaN;
    }

    /// <summary>
    /// An amount may be off by the spec's tolerance on its volume, and by what a volume's own tolerance carries.
    /// </summary>
    private bool Misses(double amount, double volume, Spec spec, double[] values)
    {
        double slack =
            InstanceValidator.SpecTolerance * WidthOf(spec, values) * Math.Abs(volume)
            + books.Tolerance(double.PositiveInfinity, 0) * values.Select(Math.Abs).DefaultIfEmpty().Max();
        volume = Math.Max(0, volume);
        return amount < spec.Min * volume - slack || amount > spec.Max * volume + slack;
    }

    private void CheckFlow(Flow flow, string key, int rule, Spec spec, double[] values)
    {
        if (flow.Volume == 0)
            return;
        if (!flow.Quality.TryGetValue(key, out double quality))
        {
            // A fixed quality goes without saying.
            if (rule == 10 && Instance.Format == 1)
                books.Fail(
                    rule,
                    flow.Period,
                    new(flow.From, 0) { Key = key },
                    $"{flow.From} to {flow.To} in {books.When(flow.Period)} states no {key}"
                );
        }
        else if (!double.IsFinite(quality) || Misses(quality * flow.Volume, flow.Volume, spec, values))
            books.Fail(
                rule,
                flow.Period,
                Excess.Outside(flow.From, quality, spec.Min, spec.Max) with
                {
                    Key = key,
                },
                $"{flow.From} sends {key} {quality:G6} to {flow.To} in {books.When(flow.Period)}, outside {spec.Min} to {spec.Max}"
            );
    }

    private void CheckContent(Tank tank, string key, Spec spec, double[] values, Func<Flow, double> stated)
    {
        double[] change = new double[books.Periods + 1];
        foreach (var flow in books.Schedule.Flows)
        {
            if (flow.To == tank.Name)
                change[flow.Period] += flow.Volume * stated(flow);
            if (flow.From == tank.Name)
                change[flow.Period] -= flow.Volume * stated(flow);
        }
        double content = tank.Initial > 0 ? tank.Initial * lots.In(tank.Name, 0, values) : 0;
        for (int t = 1; t <= books.Periods; t++)
        {
            content += change[t];
            double level = books.Levels(tank.Name)[t];
            if (Misses(content, level, spec, values))
                books.Fail(
                    10,
                    t,
                    Excess.Outside(tank.Name, content / level, spec.Min, spec.Max) with
                    {
                        Key = key,
                    },
                    $"{tank.Name} holds {content:G6} of {key} in {level:G6} after {books.Until(t)}, outside its spec {spec.Min} to {spec.Max}"
                );
        }
    }
}
