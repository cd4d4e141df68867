using System.Text.Json;

namespace BranchAndCut.Crude.Instances;

/// <summary>An instance as JSON.</summary>
public static class InstanceFile
{
    internal const int Format = 1;

    /// <summary>Reads and checks a file.</summary>
    /// <exception cref="InvalidInputException">With every fault of the file.</exception>
    public static Instance Load(string path) => Parse(TextFile.Read(path), path);

    /// <summary>Reads and checks text. The source names it in errors, and is the default name.</summary>
    /// <exception cref="InvalidInputException">With every fault of the text.</exception>
    public static Instance Parse(string json, string source) =>
        Bind(JsonInput.Parse(json, source), Path.GetFileNameWithoutExtension(source), new Faults(source));

    /// <summary>The instance as JSON, which <see cref="Parse"/> reads back with no loss.</summary>
    public static string ToJson(Instance instance) =>
        JsonOutput.Document(json =>
        {
            json.WriteNumber("format", Format);
            json.WriteString("name", instance.Name);
            json.TextIfAny("description", instance.Description);
            json.WriteNumber("periods", instance.Periods);
            json.Texts("components", instance.Components);
            json.WriteNumber("berths", instance.Berths);
            json.WriteBoolean("storageSendsWhileReceiving", instance.StorageSendsWhileReceiving);
            json.Objects("vessels", instance.Vessels, vessel =>
            {
                json.WriteString("name", vessel.Name);
                json.WriteNumber("arrival", vessel.Arrival);
                json.Number("volume", vessel.Volume);
                WriteByComponent(json, "quality", instance, vessel.Quality, json.WriteNumber);
                json.Number("unloadingCost", vessel.UnloadingCost);
                json.Number("waitingCost", vessel.WaitingCost);
                json.NumberIfAny("maxRate", vessel.MaxRate);
            });
            json.Objects("storageTanks", instance.StorageTanks, tank => WriteTank(json, instance, tank, demand: null));
            json.Objects("chargingTanks", instance.ChargingTanks, tank => WriteTank(json, instance, tank, tank.Demand));
            json.Objects("units", instance.Units, unit =>
            {
                json.WriteString("name", unit.Name);
                json.Number("changeoverCost", unit.ChangeoverCost);
                json.TextIfAny("initialTank", unit.InitialTank);
                if (unit.Changeovers.Count == 0)
                    return;
                json.Objects("changeovers", unit.Changeovers, pair =>
                {
                    json.WriteString("from", pair.From);
                    json.WriteString("to", pair.To);
                    json.Number("cost", pair.Cost);
                });
            });
            json.Objects("lines", instance.Lines, line =>
            {
                json.WriteString("from", line.From);
                json.WriteString("to", line.To);
                json.Number("minRate", line.MinRate);
                json.Number("maxRate", line.MaxRate);
            });
        });

    /// <summary>Builds and checks an instance from any form of input.</summary>
    internal static Instance Bind(InputNode root, string defaultName, Faults faults)
    {
        var top = new FieldReader(root, "", faults);
        CheckFormat(top, faults, Format);
        top.OptionalText("$schema");
        var instance = top.Done(
            new Instance
            {
                Name = top.OptionalText("name") ?? defaultName,
                Description = top.OptionalText("description"),
                Periods = top.Whole("periods"),
                Components = top.Texts("components"),
                Berths = top.OptionalWhole("berths") ?? 1,
                StorageSendsWhileReceiving = top.OptionalFlag("storageSendsWhileReceiving") ?? false,
                Vessels = top.Objects("vessels", ReadVessel),
                StorageTanks = top.Objects("storageTanks", tank => ReadTank(tank, charging: false), required: true),
                ChargingTanks = top.Objects("chargingTanks", tank => ReadTank(tank, charging: true), required: true),
                Units = top.Objects("units", ReadUnit, required: true),
                Lines = top.Objects(
                    "lines",
                    line =>
                        line.Done(
                            new Line(
                                line.Text("from"),
                                line.Text("to"),
                                line.OptionalNumber("minRate") ?? 0,
                                line.Number("maxRate")
                            )
                        ),
                    required: true
                ),
            }
        );
        InstanceValidator.Check(instance, faults);
        faults.ThrowIfAny();
        return instance;
    }

    /// <summary>Stops at once on a newer format, whose other fields would only give misleading faults.</summary>
    internal static void CheckFormat(FieldReader top, Faults faults, int newest)
    {
        int format = top.OptionalWhole("format") ?? newest;
        if (format > newest)
            top.Fail(
                "format",
                $"format {format} is newer than this version reads, which is {newest}; upgrade crudecut"
            );
        if (format < 1)
            top.Fail("format", $"{format} is no format; the first is 1");
        if (faults.Has("format") || faults.Has(""))
            faults.ThrowIfAny();
    }

    private static Vessel ReadVessel(FieldReader vessel) =>
        vessel.Done(
            new Vessel
            {
                Name = vessel.Text("name"),
                Arrival = vessel.Whole("arrival"),
                Volume = vessel.Number("volume"),
                Quality = vessel.Map("quality", (map, component) => map.Number(component)),
                UnloadingCost = vessel.Number("unloadingCost"),
                WaitingCost = vessel.Number("waitingCost"),
                MaxRate = vessel.OptionalNumber("maxRate"),
            }
        );

    private static Tank ReadTank(FieldReader tank, bool charging) =>
        tank.Done(
            new Tank
            {
                Name = tank.Text("name"),
                Min = tank.OptionalNumber("min") ?? 0,
                Max = tank.Number("max"),
                Initial = tank.Number("initial"),
                Quality = tank.Map("quality", (map, component) => map.Number(component)),
                Spec = tank.Map("spec", (map, component) =>
                    map.OptionalObject(component) is { } spec
                        ? spec.Done(new Spec(spec.Number("min"), spec.Number("max")))
                        : new Spec(map.Number(component), double.NaN)
                ),
                InventoryCost = tank.Number("inventoryCost"),
                Demand = charging ? tank.Number("demand") : 0,
            }
        );

    private static Unit ReadUnit(FieldReader unit) =>
        unit.Done(
            new Unit
            {
                Name = unit.Text("name"),
                ChangeoverCost = unit.Number("changeoverCost"),
                Changeovers = unit.Objects("changeovers", pair =>
                    pair.Done(new Changeover(pair.Text("from"), pair.Text("to"), pair.Number("cost")))
                ),
                InitialTank = unit.OptionalText("initialTank"),
            }
        );

    private static void WriteTank(Utf8JsonWriter json, Instance instance, Tank tank, double? demand)
    {
        json.WriteString("name", tank.Name);
        json.Number("min", tank.Min);
        json.Number("max", tank.Max);
        json.Number("initial", tank.Initial);
        WriteByComponent(json, "quality", instance, tank.Quality, json.WriteNumber);
        if (tank.Spec.Count > 0)
        {
            WriteByComponent(json, "spec", instance, tank.Spec, (component, limits) =>
                json.Object(component, limits, spec =>
                {
                    json.Number("min", spec.Min);
                    json.Number("max", spec.Max);
                })
            );
        }
        json.NumberIfAny("demand", demand);
        json.Number("inventoryCost", tank.InventoryCost);
    }

    private static void WriteByComponent<T>(
        Utf8JsonWriter json,
        string name,
        Instance instance,
        IReadOnlyDictionary<string, T> values,
        Action<string, T> write
    )
    {
        json.WriteStartObject(name);
        foreach (string component in instance.Components.Union(values.Keys).Where(values.ContainsKey))
            write(component, values[component]);
        json.WriteEndObject();
    }
}
