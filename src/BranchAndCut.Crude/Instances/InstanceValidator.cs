namespace BranchAndCut.Crude.Instances;

/// <summary>Finds every reason why an instance makes no sense. Whether it has a schedule is the solver's question.</summary>
internal sealed class InstanceValidator(Instance instance, Faults faults)
{
    public const int MaxPeriods = 2000,
        MaxObjects = 5000,
        MaxColumns = 1_000_000;
    public const double MaxNumber = 1e15;

    private const string VesselKind = "vessel",
        StorageKind = "storage tank",
        ChargingKind = "charging tank",
        UnitKind = "unit";

    private readonly Dictionary<string, string> kinds = [];

    public static void ThrowIfInvalid(Instance instance)
    {
        var faults = new Faults(instance.Name.Length > 0 ? instance.Name : "instance");
        Check(instance, faults);
        faults.ThrowIfAny();
    }

    public static void Check(Instance instance, Faults faults) => new InstanceValidator(instance, faults).CheckAll();

    private static void Each<T>(string list, IReadOnlyList<T> items, Action<string, T> check)
    {
        for (int i = 0; i < items.Count; i++)
            check($"{list}[{i}]", items[i]);
    }

    private void CheckAll()
    {
        if (instance.Periods is < 1 or > MaxPeriods)
            faults.Add("periods", $"{instance.Periods} must lie between 1 and the limit of {MaxPeriods}");
        if (instance.Berths < 1)
            faults.Add("berths", $"{instance.Berths} must be at least 1");
        if (!FitsLimits())
            return;
        var components = new HashSet<string>();
        Each("components", instance.Components, (path, name) =>
        {
            if (string.IsNullOrWhiteSpace(name))
                faults.Add(path, $"a name cannot be empty");
            if (!components.Add(name))
                faults.Add(path, $"duplicate component '{name}'");
        });
        Each("vessels", instance.Vessels, CheckVessel);
        Each("storageTanks", instance.StorageTanks, (path, tank) => CheckTank(path, tank, StorageKind));
        Each("chargingTanks", instance.ChargingTanks, (path, tank) => CheckTank(path, tank, ChargingKind));
        Each("units", instance.Units, CheckUnit);
        var pairs = new HashSet<string>();
        Each("lines", instance.Lines, (path, line) => CheckLine(path, line, pairs));
    }

    private bool FitsLimits()
    {
        long tanks = instance.StorageTanks.Count + instance.ChargingTanks.Count,
            components = instance.Components.Count;
        long objects = tanks + instance.Vessels.Count + instance.Units.Count + instance.Lines.Count + components;
        if (objects > MaxObjects)
        {
            faults.Add(
                "",
                $"{objects} vessels, tanks, units, lines and components are more than the limit of {MaxObjects}"
            );
            return false;
        }
        long perPeriod = (instance.Lines.Count + tanks) * (2 + components) + 3 * instance.Vessels.Count;
        foreach (var unit in instance.Units)
            perPeriod += (long)Math.Pow(instance.Lines.Count(line => line.To == unit.Name), 2);
        if (perPeriod * instance.Periods > MaxColumns)
            faults.Add(
                "periods",
                $"the model would have about {perPeriod * instance.Periods} columns, more than the limit of {MaxColumns}"
            );
        return true;
    }

    private void Declare(string path, string name, string kind)
    {
        if (faults.Has(path))
            return;
        if (string.IsNullOrWhiteSpace(name))
            faults.Add(path + ".name", $"a name cannot be empty");
        else if (!kinds.TryAdd(name, kind))
            faults.Add(path + ".name", $"duplicate name '{name}', already that of a {kinds[name]}");
    }

    private void Amount(string path, string field, string owner, double? value)
    {
        if (value is not { } number || faults.Has(path))
            return;
        if (!double.IsFinite(number))
            faults.Add($"{path}.{field}", $"the value for {owner} is not a finite number");
        else if (number < 0)
            faults.Add($"{path}.{field}", $"{number} is negative, for {owner}");
        else if (number > MaxNumber)
            faults.Add($"{path}.{field}", $"{number} is above the limit of {MaxNumber:0e0}, for {owner}");
    }

    private void CheckQuality(string path, string owner, IReadOnlyDictionary<string, double> quality)
    {
        if (faults.Has(path) || faults.Has(path + ".quality"))
            return;
        foreach (string component in instance.Components)
        {
            if (!quality.ContainsKey(component))
                faults.Add($"{path}.quality.{component}", $"{owner} is missing its quality for '{component}'");
        }
        foreach (var (component, value) in quality)
        {
            if (IsComponent($"{path}.quality.{component}", component))
                Amount(path, "quality." + component, owner, value);
        }
    }

    private bool IsComponent(string path, string name)
    {
        if (instance.Components.Contains(name))
            return true;
        faults.Add(path, $"'{name}' is not among the components{Faults.Suggest(name, instance.Components)}");
        return false;
    }

    private void CheckVessel(string path, Vessel vessel)
    {
        Declare(path, vessel.Name, VesselKind);
        if (vessel.Arrival < 1)
            faults.Add(path + ".arrival", $"{vessel.Arrival} is before the first period, 1, for {vessel.Name}");
        Amount(path, "volume", vessel.Name, vessel.Volume);
        Amount(path, "unloadingCost", vessel.Name, vessel.UnloadingCost);
        Amount(path, "waitingCost", vessel.Name, vessel.WaitingCost);
        Amount(path, "maxRate", vessel.Name, vessel.MaxRate);
        CheckQuality(path, vessel.Name, vessel.Quality);
    }

    private void CheckTank(string path, Tank tank, string kind)
    {
        Declare(path, tank.Name, kind);
        Amount(path, "min", tank.Name, tank.Min);
        Amount(path, "max", tank.Name, tank.Max);
        Amount(path, "initial", tank.Name, tank.Initial);
        Amount(path, "inventoryCost", tank.Name, tank.InventoryCost);
        Amount(path, "demand", tank.Name, tank.Demand);
        if (kind == StorageKind && tank.Demand != 0)
            faults.Add(path + ".demand", $"{tank.Name} is a storage tank, which has no demand");
        if (tank.Min > tank.Max)
            faults.Add(path + ".min", $"min {tank.Min} is above max {tank.Max}, for {tank.Name}");
        else if (tank.Initial < tank.Min || tank.Initial > tank.Max)
            faults.Add(path + ".initial", $"{tank.Initial} is outside {tank.Name}'s limits, {tank.Min} to {tank.Max}");
        CheckQuality(path, tank.Name, tank.Quality);
        foreach (var (component, spec) in tank.Spec)
        {
            string at = $"{path}.spec.{component}";
            if (!IsComponent(at, component))
                continue;
            Amount(at, "min", tank.Name, spec.Min);
            Amount(at, "max", tank.Name, spec.Max);
            if (spec.Min > spec.Max)
                faults.Add(at + ".min", $"min {spec.Min} is above max {spec.Max}, for {tank.Name}");
            else if (
                tank.Quality.TryGetValue(component, out double quality) && (quality < spec.Min || quality > spec.Max)
            )
                faults.Add(
                    $"{path}.quality.{component}",
                    $"{quality} is outside {tank.Name}'s spec, {spec.Min} to {spec.Max}"
                );
        }
    }

    private void CheckUnit(string path, Unit unit)
    {
        Declare(path, unit.Name, UnitKind);
        Amount(path, "changeoverCost", unit.Name, unit.ChangeoverCost);
        if (!instance.Lines.Any(line => line.To == unit.Name))
            faults.Add(path, $"unit {unit.Name} has no line that feeds it");
        if (unit.InitialTank is { } initial)
            ExpectChargingTank(path + ".initialTank", initial);
        var pairs = new HashSet<string>();
        Each(path + ".changeovers", unit.Changeovers, (at, pair) =>
        {
            ExpectChargingTank(at + ".from", pair.From);
            ExpectChargingTank(at + ".to", pair.To);
            Amount(at, "cost", unit.Name, pair.Cost);
            if (pair.From == pair.To)
                faults.Add(at, $"staying on {pair.From} is no changeover");
            if (!pairs.Add(pair.From + '\0' + pair.To))
                faults.Add(at, $"duplicate changeover from {pair.From} to {pair.To}");
        });
    }

    private void ExpectChargingTank(string path, string name)
    {
        if (KindOf(path, name) is { } kind && kind != ChargingKind)
            faults.Add(path, $"'{name}' is a {kind}, not a charging tank");
    }

    private string? KindOf(string path, string name)
    {
        if (kinds.TryGetValue(name, out string? kind))
            return kind;
        faults.Add(path, $"nothing is named '{name}'{Faults.Suggest(name, kinds.Keys)}");
        return null;
    }

    private void CheckLine(string path, Line line, HashSet<string> pairs)
    {
        if (faults.Has(path))
            return;
        string owner = $"the line from {line.From} to {line.To}";
        Amount(path, "minRate", owner, line.MinRate);
        Amount(path, "maxRate", owner, line.MaxRate);
        if (line.MinRate > line.MaxRate)
            faults.Add(path + ".minRate", $"minRate {line.MinRate} is above maxRate {line.MaxRate}, for {owner}");
        string? from = KindOf(path + ".from", line.From),
            to = KindOf(path + ".to", line.To);
        if (from is null || to is null)
            return;
        if ((from, to) is not ((VesselKind, StorageKind) or (StorageKind, ChargingKind) or (ChargingKind, UnitKind)))
            faults.Add(
                path,
                $"a line cannot run from {from} {line.From} to {to} {line.To}; crude goes vessel, storage tank, charging tank, unit"
            );
        else if (!pairs.Add(line.From + '\0' + line.To))
            faults.Add(path, $"duplicate line from {line.From} to {line.To}");
        else if (from == VesselKind)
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
                && Math.Abs(sent - held) > 1e-9 * Math.Abs(held)
            )
                faults.Add(
                    path,
                    $"{vessel.Name} would send {component} {sent} to {tank.Name}, whose quality is fixed at {held}; give {tank.Name} a spec or use another tank"
                );
        }
    }
}
