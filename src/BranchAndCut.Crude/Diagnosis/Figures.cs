using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Diagnosis;

/// <summary>A figure of an instance that could give way in one direction.</summary>
/// <param name="Kind">Its field, or what it stands for.</param>
/// <param name="Now">Its value.</param>
/// <param name="Extreme">The value beyond which nothing more is gained.</param>
/// <param name="With">The instance with another value.</param>
/// <param name="Advice">That change in words.</param>
internal sealed record Figure(
    string Kind,
    double Now,
    double Extreme,
    Func<Instance, double, Instance> With,
    Func<double, string> Advice
)
{
    public bool IsWhole { get; init; }

    /// <summary>The change in stronger words, for a value that has been shown to be the limit.</summary>
    public Func<double, string>? Limit { get; init; }

    /// <summary>Whether going too far can take the schedules away again, as a smaller cargo can.</summary>
    public bool CanOvershoot { get; init; }

    /// <summary>
    /// For an exact demand, which <see cref="With"/> turns into a range: the instance with exactly this value.
    /// </summary>
    public Func<Instance, double, Instance>? Exactly { get; init; }

    /// <summary>Whether it is part of the plant's piping and tankage, rather than of its plan or its specs.</summary>
    public bool IsEquipment { get; init; }

    /// <summary>For a spec's end: the crude that would do instead of it.</summary>
    public string? Lack { get; init; }
}

/// <summary>Lists the figures whose change could mend an instance.</summary>
internal sealed class Figures(Network network)
{
    /// <summary>A rate for a line that does not exist yet.</summary>
    private readonly double typicalRate = network
        .Lines.Where((_, line) => !network.IsFeed(line))
        .Select(line => line.MaxRate)
        .DefaultIfEmpty(network.Sizes.Typical)
        .Max();

    private Instance Instance => network.Instance;
    private double All => network.Sizes.TotalCrude;

    /// <summary>
    /// A unit's feed can fall from a rate before period 1 that is more than all the crude there is now.
    /// </summary>
    private double LargestStep => Instance.Units.Select(unit => unit.InitialRate ?? 0).Append(All).Max();

    public List<Figure> List()
    {
        string[] tanks = ["storageTanks", "chargingTanks"];
        IEnumerable<Figure> equipment =
        [
            .. Plain("lines", "maxRate", All),
            .. MissingLines(),
            // A line whose operations count must keep some least rate.
            .. Plain("lines", "minRate", line => ((Line)line).CountsOperations ? ((Line)line).MinRate / 100 : 0),
            .. Plain("lines", "minLot", 0),
            .. Plain("vessels", "maxRate", All),
            .. Plain("pipelines", "maxRate", All * network.Lines.Count),
            .. Plain("pipelines", "minRate", 0),
            .. Plain("pipelines", "maxSources", network.Lines.Count),
            .. Plain("pipelines", "maxDestinations", network.Lines.Count),
            .. tanks.SelectMany(list => Plain(list, "max", All)),
            .. tanks.SelectMany(list => Plain(list, "min", 0)),
        ];
        IEnumerable<Figure> others =
        [
            .. Demands("chargingTanks"),
            .. Demands("units"),
            .. Demands("campaigns"),
            .. Plain("vessels", "deadline", Instance.Periods),
            .. Plain("vessels", "arrival", 1).Select(figure => figure with { CanOvershoot = true }),
            .. Plain("units", "minRate", 0),
            .. Plain("units", "maxRate", All),
            .. Plain("campaigns", "minRate", 0),
            .. Plain("campaigns", "maxRate", All),
            .. Plain("units", "maxRateChange", LargestStep),
            .. Plain("units", "minRun", 1),
            .. Plain("units", "earliestChangeover", 1),
            .. Plain("", "maxChangeovers", Instance.Periods * Instance.Units.Count),
            .. Plain("", "berths", Instance.Vessels.Count),
            .. Plain("vessels", "maxTanks", network.Tanks.Count),
            .. tanks.SelectMany(list => Plain(list, "settling", 0)),
            .. Plain("stockTargets", "min", 0),
            .. Plain("orders", "min", 0),
            .. Plain("orders", "max", All * Instance.Periods),
            .. Outages(),
            .. tanks.Concat(["units", "campaigns"]).SelectMany(list => Specs(list, "spec")),
            .. tanks.SelectMany(list => Specs(list, "sendSpec")),
            .. Cargoes(),
            .. Instance.Vessels.Count > 0
                ? Plain("", "periods", Math.Min(Shapes.MaxPeriods, 2 * Instance.Periods))
                    .Select(figure => figure with { CanOvershoot = true })
                : [],
        ];
        return
        [
            .. equipment
                .Select(figure => figure with { IsEquipment = true })
                .Concat(others)
                .Where(figure => figure.Now != figure.Extreme),
        ];
    }

    private static Field FieldOf(Shape shape, string name) => shape.Fields.First(field => field.Name == name);

    /// <summary>
    /// The objects of one list, or the plant itself, each with a way to change it in any variant of the instance.
    /// </summary>
    private IEnumerable<(Shape Shape, object Owner, Func<Instance, Func<object, object>, Instance> Change)> ObjectsIn(
        string list
    )
    {
        if (list.Length == 0)
            return [(Shapes.Plant, Instance, (instance, change) => (Instance)change(instance))];
        var field = FieldOf(Shapes.Plant, list);
        IEnumerable<object> Items(Instance instance) => (IEnumerable<object>)field.Get(instance)!;
        return Items(Instance)
            .Select(
                (owner, index) =>
                    (
                        field.Items!,
                        owner,
                        (Func<Instance, Func<object, object>, Instance>)(
                            (instance, change) =>
                                (Instance)
                                    field.Set(
                                        instance,
                                        Items(instance).Select((item, i) => i == index ? change(item) : item).ToList()
                                    )
                        )
                    )
            );
    }

    private IEnumerable<Figure> Plain(string list, string name, double extreme) => Plain(list, name, _ => extreme);

    /// <summary>A number that only ever helps as it moves towards its extreme.</summary>
    private IEnumerable<Figure> Plain(string list, string name, Func<object, double> extremeOf)
    {
        bool rises = name.StartsWith("max", StringComparison.Ordinal) || name is "deadline" or "berths" or "periods";
        foreach (var (shape, owner, change) in ObjectsIn(list))
        {
            var field = FieldOf(shape, name);
            if (field.Get(owner) is not { } boxed)
                continue;
            double now = Convert.ToDouble(boxed, CultureInfo.InvariantCulture),
                extreme = extremeOf(owner);
            if (rises ? now >= extreme : now <= extreme)
                continue;
            string Show(double value) =>
                field.Kind == FieldKind.Period
                    ? PlantCalendar.Edge(Instance.Calendar, (int)value, PlantCalendar.IsBeginning(field.Rounds(owner)))
                    : Invariant($"{value}");
            yield return new Figure(
                name,
                now,
                extreme,
                (instance, value) =>
                    change(instance, item => field.Set(item, boxed is int ? (int)value : (object)value)),
                value =>
                    $"{(rises ? "raise" : "lower")} {name} of {shape.Describe(owner)} from {Show(now)} to {Show(value)}"
            )
            {
                IsWhole = boxed is int,
            };
        }
    }

    private IEnumerable<Figure> Demands(string list)
    {
        foreach (var (shape, owner, change) in ObjectsIn(list))
        {
            var field = FieldOf(shape, "demand");
            if (field.Get(owner) is not VolumeRange range)
                continue;
            string name = shape.Describe(owner),
                verb = owner is Tank ? "deliver" : "take";
            Instance With(Instance instance, Func<VolumeRange, VolumeRange> widen) =>
                change(instance, item => field.Set(item, widen(field.Get(item) as VolumeRange ?? VolumeRange.Any)));
            Func<Instance, double, Instance>? exactly =
                range.Min == range.Max ? (instance, value) => With(instance, _ => new(value, value)) : null;
            yield return new Figure(
                "less demand",
                range.Min,
                0,
                (instance, value) => With(instance, old => old with { Min = value }),
                value => Invariant($"lower the demand of {name} from {range.Min} to {value}")
            )
            {
                Limit = value =>
                    Invariant($"{name} can {verb} at most {value} of its demand of {range.Min}: lower that to {value}"),
                Exactly = exactly,
            };
            if (range.Max >= All || (owner is Tank tank && network.LinesOutOf(tank.Name).Count == 0))
                continue;
            yield return new Figure(
                "more demand",
                range.Max,
                All,
                (instance, value) => With(instance, old => old with { Max = value }),
                value => Invariant($"raise the demand of {name} from {range.Max} to {value}")
            )
            {
                Limit = value =>
                    Invariant(
                        $"{name} must {verb} {value}, to keep the units running and make room: raise its demand from {range.Max} to that"
                    ),
                Exactly = exactly,
            };
        }
    }

    private IEnumerable<Figure> Specs(string list, string name)
    {
        foreach (var (shape, owner, change) in ObjectsIn(list))
        {
            var field = FieldOf(shape, name);
            IReadOnlyDictionary<string, Spec> SpecsOf(object item) =>
                (IReadOnlyDictionary<string, Spec>)field.Get(item)!;
            foreach (var (key, spec) in SpecsOf(owner))
            {
                var (least, most) = network.Assays.RangeOf(network.Assays.Keys.IndexOf(key));
                Figure End(string end, double now, double extreme, Func<Spec, double, Spec> move) =>
                    new(
                        "spec",
                        now,
                        extreme,
                        (instance, value) =>
                            change(instance, item =>
                                field.Set(
                                    item,
                                    new Dictionary<string, Spec>(SpecsOf(item))
                                    {
                                        [key] = move(SpecsOf(item)[key], value),
                                    }
                                )
                            ),
                        value =>
                            Invariant(
                                $"widen the {key} {name} of {shape.Describe(owner)} from a {end} of {now} to {value}"
                            )
                    )
                    {
                        Lack =
                            Instance.Components.Contains(key) ? $"{(end == "max" ? "low" : "high")}-{key} crude"
                            : end == "max" ? $"crude other than {key}"
                            : key,
                    };
                if (spec.Max < most)
                    yield return End("max", spec.Max, most, (old, value) => old with { Max = value });
                if (spec.Min > least)
                    yield return End("min", spec.Min, least, (old, value) => old with { Min = value });
            }
        }
    }

    private IEnumerable<Figure> Cargoes()
    {
        foreach (var (_, owner, change) in ObjectsIn("vessels"))
        {
            var vessel = (Vessel)owner;
            if (vessel.Volume == 0)
                continue;
            Instance With(Instance instance, double volume) =>
                change(instance, item =>
                    (Vessel)item with
                    {
                        Volume = volume,
                        Parcels =
                        [
                            .. vessel.Parcels.Select(parcel =>
                                parcel with
                                {
                                    Volume = parcel.Volume * volume / vessel.Volume,
                                }
                            ),
                        ],
                    }
                );
            string how = vessel.Parcels.Count > 1 ? ", each parcel in proportion" : "";
            yield return new Figure("less cargo", vessel.Volume, 0, With, value =>
                Invariant(
                    $"{vessel.Name} cannot unload all of its cargo of {vessel.Volume} in time: lower that to {value}{how}"
                )
            )
            {
                CanOvershoot = true,
            };
            yield return new Figure(
                "more cargo",
                vessel.Volume,
                vessel.Volume + 3 * network.Sizes.Typical,
                With,
                value => Invariant($"raise the cargo of {vessel.Name} from {vessel.Volume} to {value}{how}")
            )
            {
                CanOvershoot = true,
            };
        }
    }

    private IEnumerable<Figure> Outages() =>
        Instance.Outages.Select(outage => new Figure(
            "outage",
            0,
            1,
            (instance, _) =>
                instance with
                {
                    Outages = [.. instance.Outages.Where(other => !ReferenceEquals(other, outage))],
                },
            _ =>
                $"call off {Shapes.Outage.Describe(outage)} in {PlantCalendar.Span(Instance.Calendar, outage.First, outage.Last)}"
        )
        {
            IsWhole = true,
        });

    /// <summary>
    /// Lines between neighbouring tiers. A vessel in format 1 can only go to a tank that takes its quality.
    /// </summary>
    private IEnumerable<Figure> MissingLines()
    {
        var receivers = Instance.StorageTanks.Count > 0 ? Instance.StorageTanks : Instance.ChargingTanks;
        bool Takes(Tank tank, Vessel vessel) =>
            Instance.Format > 1
            || Instance.Components.All(key => tank.Spec.ContainsKey(key) || tank.Quality[key] == vessel.Quality[key]);
        IEnumerable<Line> lines =
        [
            .. from vessel in Instance.Vessels
            from tank in receivers
            where Takes(tank, vessel)
            select new Line(vessel.Name, tank.Name, 0, typicalRate),
            .. from storage in Instance.StorageTanks
            from tank in Instance.ChargingTanks
            select new Line(storage.Name, tank.Name, 0, typicalRate),
            .. from tank in Instance.ChargingTanks
            from unit in Instance.Units
            select network.Lines[network.LinesInto(unit.Name)[0]] with
            {
                From = tank.Name,
                Pipeline = null,
            },
        ];
        return lines
            .Where(line => network.LineBetween(line.From, line.To) is null)
            .Select(line => new Figure(
                "line",
                0,
                1,
                (instance, _) => instance with { Lines = [.. instance.Lines, line] },
                _ =>
                    Invariant(
                        $"add a line from {line.From} to {line.To}, with rates of {line.MinRate} to {line.MaxRate}"
                    )
            )
            {
                IsWhole = true,
            });
    }
}
