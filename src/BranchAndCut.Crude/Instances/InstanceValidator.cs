using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>
/// Finds every reason why an instance makes no sense: names, references and figures that contradict each other.
/// Whether it has a schedule is the solver's question.
/// </summary>
internal sealed class InstanceValidator(Instance instance, Faults faults)
{
    public const int MaxObjects = 5000;

    /// <summary>The share of a spec's width by which a mixture may miss it.</summary>
    public const double SpecTolerance = 1e-4;

    /// <summary>Figures that should be equal may differ by this share.</summary>
    private const double Rounding = 1e-9;

    private readonly Dictionary<string, Shape> kinds = [];

    public static void ThrowIfInvalid(Instance instance)
    {
        var faults = new Faults(instance.Name.Length > 0 ? instance.Name : "instance");
        Check(instance, faults);
        faults.ThrowIfAny();
    }

    public static bool IsValid(Instance instance)
    {
        var faults = new Faults("");
        Check(instance, faults);
        return !faults.Any;
    }

    public static void Check(Instance instance, Faults faults) => new InstanceValidator(instance, faults).CheckAll();

    private void Each<T>(string list, IReadOnlyList<T> items, Action<string, T> check)
    {
        for (int i = 0; i < items.Count; i++)
        {
            if (!faults.Has($"{list}[{i}]"))
                check($"{list}[{i}]", items[i]);
        }
    }

    private void CheckAll()
    {
        if (!FitsLimits())
            return;
        new RangeChecks(instance, faults).Check(Shapes.Plant, instance, "");
        if (instance is { Start: not null, PeriodHours: null })
            faults.Add("start", $"a start needs periodHours");

        var keys = new HashSet<string>();
        void DeclareKey(string path, string name, string noun)
        {
            if (string.IsNullOrWhiteSpace(name))
                faults.Add(path, $"a name cannot be empty");
            if (!keys.Add(name))
                faults.Add(path, $"duplicate {noun} '{name}'");
        }
        Each("components", instance.Components, (path, name) => DeclareKey(path, name, "component"));
        Each("crudes", instance.Crudes, (path, crude) =>
        {
            DeclareKey(path + ".name", crude.Name, "component or crude");
            CheckQuality(path, crude.Name, crude.Quality);
        });
        Each("vessels", instance.Vessels, CheckVessel);
        Each("storageTanks", instance.StorageTanks, (path, tank) => CheckTank(path, tank, Shapes.StorageTank));
        Each("chargingTanks", instance.ChargingTanks, (path, tank) => CheckTank(path, tank, Shapes.ChargingTank));
        Each("units", instance.Units, CheckUnit);
        Each("pipelines", instance.Pipelines, (path, pipeline) =>
        {
            Declare(path, pipeline.Name, Shapes.Pipeline);
            CheckOrder(path, "minRate", pipeline.MinRate, "maxRate", pipeline.MaxRate, pipeline.Name);
        });
        var pairs = new HashSet<string>();
        Each("lines", instance.Lines, (path, line) => CheckLine(path, line, pairs));
        CheckCommitments();
        if (instance.StorageSendsWhileReceiving && instance.Format > 1)
            CheckLoops();
    }

    private bool FitsLimits()
    {
        long tanks = instance.StorageTanks.Count + instance.ChargingTanks.Count,
            components = instance.Components.Count;
        long objects = tanks + instance.Vessels.Count + instance.Units.Count + ModelSize.Lines(instance) + components;
        long others =
            instance.Crudes.Count
            + instance.Pipelines.Count
            + instance.Outages.Count
            + instance.StockTargets.Count
            + instance.Orders.Count
            + instance.Campaigns.Count
            + instance.Waivers.Count
            + instance.Vessels.Sum(vessel => vessel.Parcels.Count);
        if (objects + others > MaxObjects)
        {
            faults.Add(
                "",
                $"{objects + others} vessels, tanks, units, lines and other objects are more than the limit of {MaxObjects}"
            );
            return false;
        }
        if (instance.Periods <= Shapes.MaxPeriods && ModelSize.Columns(instance) > ModelSize.MostAnnealed)
            faults.Add("periods", ModelSize.TooLarge(instance, ModelSize.MostAnnealed));
        return true;
    }

    private void Declare(string path, string name, Shape kind)
    {
        if (string.IsNullOrWhiteSpace(name))
            faults.Add(path + ".name", $"a name cannot be empty");
        else if (!kinds.TryAdd(name, kind))
            faults.Add(path + ".name", $"duplicate name '{name}', already that of a {kinds[name].Noun}");
    }

    private void CheckOrder(string path, string lowName, double low, string highName, double? high, string owner)
    {
        if (low > high)
            faults.Add($"{path}.{lowName}", $"{lowName} {low} is above {highName} {high}, for {owner}");
    }

    private void CheckQuality(string path, string owner, IReadOnlyDictionary<string, double> quality)
    {
        if (faults.Has(path + ".quality"))
            return;
        foreach (string component in instance.Components.Where(component => !quality.ContainsKey(component)))
            faults.Add($"{path}.quality.{component}", $"{owner} is missing its quality for '{component}'");
    }

    private void CheckSum(string path, string owner, double stated, double sum)
    {
        if (Math.Abs(stated - sum) > Rounding * sum)
            faults.Add(path, $"{stated} is not the sum of {owner}'s crudes, {sum}");
    }

    private void CheckVessel(string path, Vessel vessel)
    {
        Declare(path, vessel.Name, Shapes.Vessel);
        if (vessel.Parcels.Count == 0)
            CheckQuality(path, vessel.Name, vessel.Quality);
        else
            CheckSum(path + ".volume", vessel.Name, vessel.Volume, vessel.Parcels.Sum(parcel => parcel.Volume));
        var crudes = instance.Crudes.Select(crude => crude.Name);
        Each(path + ".parcels", vessel.Parcels, (at, parcel) =>
        {
            if (!crudes.Contains(parcel.Crude))
                faults.Add(
                    at + ".crude",
                    $"'{parcel.Crude}' is not among the crudes{Faults.Suggest(parcel.Crude, crudes)}"
                );
        });
        if (vessel.Deadline < vessel.Arrival)
            faults.Add(
                path + ".deadline",
                $"period {vessel.Deadline} is before {vessel.Name}'s arrival in period {vessel.Arrival}"
            );
        if (vessel is { DemurrageCost: > 0, FreeUntil: null })
            faults.Add(path + ".demurrageCost", $"{vessel.Name} needs freeUntil, the last period without demurrage");
        if (vessel is { Docked: true, Arrival: > 1 })
            faults.Add(
                path + ".docked",
                $"{vessel.Name} cannot be docked before it arrives in period {vessel.Arrival}"
            );
    }

    private void CheckTank(string path, Tank tank, Shape kind)
    {
        Declare(path, tank.Name, kind);
        if (kind == Shapes.StorageTank && (tank.Demand != 0 || tank.DemandRange is not null))
            faults.Add(path + ".demand", $"{tank.Name} is a storage tank, which has no demand");
        CheckOrder(path, "min", tank.Min, "max", tank.Max, tank.Name);
        bool hasContents = tank.Contents.Count > 0;
        if (tank.Min <= tank.Max && OpeningBreaches.IsFarFromLimits(tank))
            faults.Add(
                path + (hasContents ? ".contents" : ".initial"),
                $"{tank.Initial} is outside {tank.Name}'s limits, {tank.Min} to {tank.Max}"
            );
        if (hasContents)
            CheckSum(path + ".initial", tank.Name, tank.Initial, tank.Contents.Values.Sum());
        if (instance.Format > 1 && !(tank.Initial > 0))
            return;

        if (!hasContents)
            CheckQuality(path, tank.Name, tank.Quality);
        if (!hasContents && tank.Measured.Count > 0)
            faults.Add(
                path + ".measured",
                $"this corrects a tank's contents; {tank.Name} has none, so give it as its quality"
            );
        foreach (var (key, value, spec) in OpeningBreaches.OffSpec(instance, tank))
        {
            if (!OpeningBreaches.IsLittleOff(instance, key, value, spec))
                faults.Add(
                    tank.Measured.ContainsKey(key) ? $"{path}.measured.{key}"
                        : hasContents ? path + ".contents"
                        : $"{path}.quality.{key}",
                    $"{(hasContents ? key + " " : "")}{value:G9} is outside {tank.Name}'s spec, {spec.Min} to {spec.Max}"
                );
        }
    }

    private void CheckUnit(string path, Unit unit)
    {
        Declare(path, unit.Name, Shapes.Unit);
        CheckOrder(path, "minRate", unit.MinRate, "maxRate", unit.MaxRate, unit.Name);
        if (!instance.Lines.Any(line => line.To == unit.Name))
            faults.Add(path, $"unit {unit.Name} has no line that feeds it");
        if (unit.InitialTank is { } initial)
            Expect(path + ".initialTank", initial, Shapes.ChargingTank);
        Each(path + ".initialTanks", unit.InitialTanks, (at, name) => Expect(at, name, Shapes.ChargingTank));
        if (unit is { InitialTank: not null, InitialTanks.Count: > 0 })
            faults.Add(path + ".initialTank", $"this cannot stand beside initialTanks, which takes its place");
        if (unit.InitialTanks.Count > unit.MaxTanks)
            faults.Add(path + ".initialTanks", $"{unit.Name} takes at most {unit.MaxTanks} tank(s)");
        if (unit is { MaxTanks: > 1, Changeovers.Count: > 0 })
            faults.Add(path + ".changeovers", $"costs by pair need maxTanks 1, and {unit.Name} has {unit.MaxTanks}");

        var pairs = new HashSet<string>();
        Each(path + ".changeovers", unit.Changeovers, (at, pair) =>
        {
            Expect(at + ".from", pair.From, Shapes.ChargingTank);
            Expect(at + ".to", pair.To, Shapes.ChargingTank);
            if (pair.From == pair.To)
                faults.Add(at, $"staying on {pair.From} is no changeover");
            if (!pairs.Add(pair.From + '\0' + pair.To))
                faults.Add(at, $"duplicate changeover from {pair.From} to {pair.To}");
        });
    }

    private void Expect(string path, string name, params Shape[] allowed)
    {
        if (KindOf(path, name) is { } kind && !allowed.Contains(kind))
            faults.Add(
                path,
                $"'{name}' is a {kind.Noun}, not a {string.Join(" or ", allowed.Select(shape => shape.Noun))}"
            );
    }

    private Shape? KindOf(string path, string name)
    {
        if (kinds.TryGetValue(name, out var kind))
            return kind;
        faults.Add(path, $"nothing is named '{name}'{Faults.Suggest(name, kinds.Keys)}");
        return null;
    }

    private void CheckLine(string path, Line line, HashSet<string> pairs)
    {
        CheckOrder(path, "minRate", line.MinRate, "maxRate", line.MaxRate, Shapes.Line.Describe(line));
        if (line.Pipeline is { } pipeline)
            Expect(path + ".pipeline", pipeline, Shapes.Pipeline);
        bool isShared = instance.IsFromAnyVessel(line);
        if (isShared && instance.Format == 1)
            faults.Add(path + ".from", $"a line from any vessel needs format 2");
        if (isShared && line.Carried is not null)
            faults.Add(path + ".carried", $"an operation under way belongs to one vessel; give that a line of its own");
        Shape? from = isShared ? Shapes.Vessel : KindOf(path + ".from", line.From),
            to = KindOf(path + ".to", line.To);
        if (from is null || to is null)
            return;

        foreach (var (field, value) in new[] { ("startCost", line.StartCost), ("minLot", line.MinLot) })
        {
            if (value > 0 && to == Shapes.Unit)
                faults.Add(
                    $"{path}.{field}",
                    $"{field} is for lines into tanks, and {line.To} is a unit; its changeoverCost and minRun do that there"
                );
            else if (value > 0 && line.MinRate == 0)
                faults.Add(
                    $"{path}.{field}",
                    $"{field} needs a minRate above 0, so that it is plain when {Shapes.Line.Describe(line)} runs"
                );
        }
        static bool IsTank(Shape kind) => kind == Shapes.StorageTank || kind == Shapes.ChargingTank;
        bool feeds = from == Shapes.ChargingTank && to == Shapes.Unit;
        bool keepsTiers =
            feeds
            || (from == Shapes.Vessel && to == Shapes.StorageTank)
            || (from == Shapes.StorageTank && to == Shapes.ChargingTank);
        bool isFree = IsTank(to) && (IsTank(from) || from == Shapes.Vessel) && line.From != line.To;
        if (!keepsTiers && !(isFree && instance.Format > 1))
        {
            string ways =
                instance.Format > 1
                    ? "lines run from a vessel to a tank, from a tank to another, and from a charging tank to a unit"
                    : "crude goes vessel, storage tank, charging tank, unit"
                        + (isFree ? ", unless \"format\" is 2" : "");
            faults.Add(path, $"a line cannot run from {from.Noun} {line.From} to {to.Noun} {line.To}; {ways}");
        }
        else if (!pairs.Add((isShared ? Line.AnyVessel : line.From) + '\0' + line.To))
            faults.Add(path, $"duplicate line from {line.From} to {line.To}");
        else if (from == Shapes.Vessel && instance.Format == 1 && !isShared)
            CheckCargo(
                path,
                instance.Vessels.First(vessel => vessel.Name == line.From),
                instance.StorageTanks.First(tank => tank.Name == line.To)
            );
    }

    private void CheckCargo(string path, Vessel vessel, Tank tank)
    {
        foreach (var (component, held) in tank.Quality)
        {
            if (
                !tank.Spec.ContainsKey(component)
                && vessel.Quality.TryGetValue(component, out double sent)
                && Math.Abs(sent - held) > Rounding * Math.Abs(held)
            )
                faults.Add(
                    path,
                    $"{vessel.Name} would send {component} {sent} to {tank.Name}, whose quality is fixed at {held}; give {tank.Name} a spec or use another tank"
                );
        }
    }

    private void CheckCommitments()
    {
        void CheckWindow(string path, int first, int? last, string owner)
        {
            if (last < first)
                faults.Add(path + ".last", $"{owner} ends in period {last}, before it starts in period {first}");
        }
        Each("outages", instance.Outages, (path, outage) =>
        {
            KindOf(path + ".name", outage.Name);
            CheckWindow(path, outage.First, outage.Last, Shapes.Outage.Describe(outage));
        });
        Each("stockTargets", instance.StockTargets, (path, target) =>
        {
            Each(path + ".tanks", target.Tanks, (at, name) =>
                Expect(at, name, Shapes.StorageTank, Shapes.ChargingTank)
            );
            if (target.Tanks.Distinct().Count() < target.Tanks.Count)
                faults.Add(path + ".tanks", $"a tank is named twice");
            CheckWindow(path, target.First, target.Last, Shapes.StockTarget.Describe(target));
        });
        Each("orders", instance.Orders, (path, order) =>
        {
            if (!instance.EachLine.Any(line => line.From == order.From && line.To == order.To))
                faults.Add(path, $"there is no line from {order.From} to {order.To}");
            CheckOrder(path, "min", order.Min, "max", order.Max, Shapes.Order.Describe(order));
            CheckWindow(path, order.First, order.Last, Shapes.Order.Describe(order));
        });
        Each("waivers", instance.Waivers, (path, waiver) =>
            Expect(path + ".name", waiver.Name, Shapes.Unit, Shapes.StorageTank, Shapes.ChargingTank)
        );
        var seen = new List<Campaign>();
        Each("campaigns", instance.Campaigns, (path, campaign) =>
        {
            string name = Shapes.Campaign.Describe(campaign);
            Expect(path + ".unit", campaign.Unit, Shapes.Unit);
            CheckWindow(path, campaign.First, campaign.Last, name);
            var unit = instance.Units.FirstOrDefault(unit => unit.Name == campaign.Unit);
            var (least, most) = (campaign.MinRate ?? unit?.MinRate, campaign.MaxRate ?? unit?.MaxRate);
            if (least > most && (campaign.MinRate ?? campaign.MaxRate) is not null)
                faults.Add(
                    path + (campaign.MinRate is null ? ".maxRate" : ".minRate"),
                    $"minRate {least} is above maxRate {most}, for {name}; a rate that it leaves out is the unit's"
                );
            var earlier = seen.Find(other =>
                other.Unit == campaign.Unit && other.First <= campaign.Last && campaign.First <= other.Last
            );
            if (earlier is not null)
                faults.Add(
                    path + ".first",
                    $"two campaigns of {campaign.Unit} overlap in {PlantCalendar.Span(instance.Calendar, Math.Max(earlier.First, campaign.First), Math.Min(earlier.Last, campaign.Last))}"
                );
            seen.Add(campaign);
        });
    }

    /// <summary>
    /// Tanks with no line in from the others are taken away until none is left, or only loops and what they feed.
    /// </summary>
    private void CheckLoops()
    {
        var left = instance.StorageTanks.Where(tank => tank.Settling == 0).Select(tank => tank.Name).ToList();
        while (
            left.Find(tank => !instance.Lines.Any(line => line.To == tank && left.Contains(line.From))) is { } source
        )
            left.Remove(source);
        if (left.Count > 0)
            faults.Add(
                "storageSendsWhileReceiving",
                $"tanks that send while they receive may not form a loop, but lines among {string.Join(", ", left)} do; give one of them a settling time"
            );
    }
}
