namespace BranchAndCut.Crude.Instances;

/// <summary>
/// A plant and a horizon. Names are unique across all objects. Rates are volume per period, and periods count from 1.
/// </summary>
public sealed record Instance
{
    /// <summary>
    /// 1 for the paper's plant, or 2 for the rules of real plants and true mixing by default. The members marked
    /// "Format 2" need 2.
    /// </summary>
    public int Format { get; init; } = 1;

    /// <summary>The name in results.</summary>
    public string Name { get; init; } = "";

    /// <summary>Free text.</summary>
    public string? Description { get; init; }

    /// <summary>The length of the horizon.</summary>
    public required int Periods { get; init; }

    /// <summary>The qualities that are tracked, such as sulfur.</summary>
    public IReadOnlyList<string> Components { get; init; } = [];

    /// <summary>How many vessels can be docked at once.</summary>
    public int Berths { get; init; } = 1;

    /// <summary>Whether a storage tank may send in a period in which it receives.</summary>
    public bool StorageSendsWhileReceiving { get; init; }

    /// <summary>The vessels. They dock in order of arrival, and ties in this order.</summary>
    public IReadOnlyList<Vessel> Vessels { get; init; } = [];

    /// <summary>The tanks that vessels unload into.</summary>
    public IReadOnlyList<Tank> StorageTanks { get; init; } = [];

    /// <summary>The tanks that feed the units.</summary>
    public IReadOnlyList<Tank> ChargingTanks { get; init; } = [];

    /// <summary>The distillation units.</summary>
    public IReadOnlyList<Unit> Units { get; init; } = [];

    /// <summary>The lines. In format 1 they run from vessel to storage tank to charging tank to unit.</summary>
    public IReadOnlyList<Line> Lines { get; init; } = [];

    /// <summary>Format 2: the named crudes.</summary>
    public IReadOnlyList<CrudeGrade> Crudes { get; init; } = [];

    /// <summary>Format 2: the most changeovers of all units together.</summary>
    public int? MaxChangeovers { get; init; }

    /// <summary>Format 2: the pipelines that lines share.</summary>
    public IReadOnlyList<Pipeline> Pipelines { get; init; } = [];

    /// <summary>Format 2: when objects are out of service.</summary>
    public IReadOnlyList<Outage> Outages { get; init; } = [];

    /// <summary>Format 2: least stocks.</summary>
    public IReadOnlyList<StockTarget> StockTargets { get; init; } = [];

    /// <summary>Format 2: limits on what a line carries over some periods.</summary>
    public IReadOnlyList<Order> Orders { get; init; } = [];

    /// <summary>Format 2: periods in which a unit has other limits than its own.</summary>
    public IReadOnlyList<Campaign> Campaigns { get; init; } = [];

    /// <summary>Format 2: specs that are wider in the first periods.</summary>
    public IReadOnlyList<Waiver> Waivers { get; init; } = [];

    /// <summary>Format 2: the local time at which period 1 begins.</summary>
    public DateTime? Start { get; init; }

    /// <summary>Format 2: the length of a period.</summary>
    public double? PeriodHours { get; init; }

    /// <summary>
    /// How many periods the plant has been rolled forward. It lines up earlier plans where there are no dates.
    /// </summary>
    public int PeriodsBefore { get; init; }

    /// <summary>Storage tanks, then charging tanks.</summary>
    internal IEnumerable<Tank> Tanks => StorageTanks.Concat(ChargingTanks);

    internal PlantCalendar? Calendar =>
        Start is { } start && PeriodHours is > 0 and double hours ? new PlantCalendar(start, hours) : null;

    internal IEnumerable<Vessel> LateVessels => Vessels.Where(vessel => Format > 1 && vessel.Arrival > Periods);

    internal IEnumerable<Order> LateOrders => Orders.Where(order => order.First > Periods);

    /// <summary>Every spec of a tank, a unit or a campaign.</summary>
    internal IEnumerable<KeyValuePair<string, Spec>> Specs =>
        Tanks
            .SelectMany(tank => tank.Spec.Concat(tank.SendSpec))
            .Concat(Units.SelectMany(unit => unit.Spec))
            .Concat(Campaigns.SelectMany(campaign => campaign.Spec));

    /// <summary>An object's spec on one key in a period, as its waivers leave it.</summary>
    internal Spec Waived(string name, string key, Spec spec, int period)
    {
        foreach (var waiver in Waivers)
        {
            if (waiver.Name == name && period <= waiver.Last && waiver.Spec.TryGetValue(key, out var wider))
                spec = new(
                    double.IsFinite(wider.Min) ? Math.Min(spec.Min, wider.Min) : spec.Min,
                    double.IsFinite(wider.Max) ? Math.Max(spec.Max, wider.Max) : spec.Max
                );
        }
        return spec;
    }

    internal IReadOnlyDictionary<string, Spec> Waived(
        string name,
        IReadOnlyDictionary<string, Spec> specs,
        int period
    ) =>
        Waivers.Count == 0
            ? specs
            : specs.ToDictionary(entry => entry.Key, entry => Waived(name, entry.Key, entry.Value, period));

    /// <summary>Some periods, cut where an object's waivers end.</summary>
    internal IEnumerable<(int First, int Last)> BetweenWaivers(string name, int first, int last)
    {
        for (int end; first <= last; first = end + 1)
        {
            end = last;
            foreach (var waiver in Waivers)
                end = waiver.Name == name && waiver.Last >= first ? Math.Min(end, waiver.Last) : end;
            yield return (first, end);
        }
    }

    internal Instance WithTanks(Func<Tank, Tank> change) =>
        this with
        {
            StorageTanks = [.. StorageTanks.Select(change)],
            ChargingTanks = [.. ChargingTanks.Select(change)],
        };

    internal Instance WithSpecs(Func<IReadOnlyDictionary<string, Spec>, IReadOnlyDictionary<string, Spec>> change) =>
        WithTanks(tank => tank with { Spec = change(tank.Spec), SendSpec = change(tank.SendSpec) }) with
        {
            Units = [.. Units.Select(unit => unit with { Spec = change(unit.Spec) })],
            Campaigns = [.. Campaigns.Select(campaign => campaign with { Spec = change(campaign.Spec) })],
            Waivers = [.. Waivers.Select(waiver => waiver with { Spec = change(waiver.Spec) })],
        };

    /// <summary>An object that has the very name keeps it.</summary>
    internal bool IsFromAnyVessel(Line line) =>
        line.From.Equals(Line.AnyVessel, StringComparison.OrdinalIgnoreCase)
        && !Vessels.Any(vessel => vessel.Name == line.From)
        && !Tanks.Any(tank => tank.Name == line.From);

    /// <summary>The lines, with one for each vessel in place of one from any.</summary>
    internal IEnumerable<Line> EachLine =>
        Lines.SelectMany(line =>
            !IsFromAnyVessel(line)
                ? [line]
                : Vessels
                    .Where(vessel => !Lines.Any(own => own.From == vessel.Name && own.To == line.To))
                    .Select(vessel => line with { From = vessel.Name })
        );

    /// <summary>
    /// The plant that is solved. Format 2 leaves out the vessels, the orders and the parts of campaigns that are due after
    /// the horizon, and each vessel gets its own lines.
    /// </summary>
    internal Instance WithinHorizon()
    {
        var late = LateVessels.Select(vessel => vessel.Name).ToHashSet();
        var plant = LateOrders.Any() ? this with { Orders = [.. Orders.Where(order => order.First <= Periods)] } : this;
        if (Format > 1 && Lines.Any(IsFromAnyVessel))
            plant = plant with { Lines = [.. EachLine] };
        if (Campaigns.Any(campaign => campaign.Last > Periods))
            plant = plant with
            {
                Campaigns =
                [
                    .. Campaigns
                        .Where(campaign => campaign.First <= Periods)
                        .Select(campaign => campaign.Until(Periods)),
                ],
            };
        return late.Count == 0 ? plant : plant.Without(late);
    }

    internal Instance Without(HashSet<string> vessels) =>
        this with
        {
            Vessels = [.. Vessels.Where(vessel => !vessels.Contains(vessel.Name))],
            Lines = [.. Lines.Where(line => !vessels.Contains(line.From))],
            Outages = [.. Outages.Where(outage => !vessels.Contains(outage.Name))],
            Orders = [.. Orders.Where(order => !vessels.Contains(order.From))],
        };
}
