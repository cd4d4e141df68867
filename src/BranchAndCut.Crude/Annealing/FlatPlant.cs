using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// A spec on one of the followed properties. Weight turns its excess times a volume into a volume.
/// </summary>
internal readonly record struct Limit(int Property, double Min, double Max, double Weight)
{
    /// <summary>An excess below this share of the crudes' range is rounding.</summary>
    private const double Rounding = 1e-10;

    public static double Excess(Limit[] limits, ReadOnlySpan<double> assay)
    {
        double sum = 0;
        foreach (var limit in limits)
        {
            double excess =
                limit.Weight * Math.Max(assay[limit.Property] - limit.Max, limit.Min - assay[limit.Property]);
            if (excess > Rounding)
                sum += excess;
        }
        return sum;
    }
}

/// <summary>A line by numbers. An end that is no tank is −1, as is a missing pipeline.</summary>
internal sealed record FlatLine(
    int Index,
    int From,
    int To,
    double Min,
    double Top,
    int Pipeline,
    bool[] IsShut,
    Order[] Orders,
    int FirstOrder
);

internal sealed record FlatTank(
    Tank Tank,
    bool SendsWhileReceiving,
    FlatLine[] Inlets,
    Limit[] Limits,
    double[] Opening
);

internal sealed record FlatUnit(Unit Unit, FlatLine[] Lines, Limit[] Limits, ulong OpeningTanks, double[,] PairCosts);

/// <summary>A parcel, or a whole plain cargo, with the lines that may take it.</summary>
internal sealed record FlatParcel(double Volume, double[] Assay, FlatLine[] Lines, int? Number);

internal sealed record FlatVessel(Vessel Vessel, int FirstParcel, int EndParcel);

/// <summary>Periods in which a unit runs without an outage.</summary>
internal sealed record Lane(int Unit, int First, int Last);

/// <summary>A plant in arrays, for a simulation that runs a million times.</summary>
internal sealed class FlatPlant
{
    /// <summary>Sets of tanks are bits.</summary>
    public const int MostTanks = 64;

    private readonly List<int> followed;
    private readonly Dictionary<string, int> tankNumbers;

    public FlatPlant(Network network)
    {
        Network = network;
        var instance = network.Instance;
        Periods = network.Periods;
        tankNumbers = network.Tanks.Index().ToDictionary(pair => pair.Item.Name, pair => pair.Index);
        var keys = network
            .Tanks.SelectMany(tank => tank.Spec.Keys)
            .Concat(instance.Units.SelectMany(unit => unit.Spec.Keys));
        followed = [.. keys.Distinct().Select(key => network.Assays.Keys.IndexOf(key)), network.Assays.Margin];
        Lines = new FlatLine[network.Lines.Count];
        for (int line = 0; line < Lines.Length; line++)
        {
            Lines[line] = LineOf(line);
            OrderCount += Lines[line].Orders.Length;
        }
        Tanks = [.. network.Tanks.Select(TankOf)];
        Units = [.. instance.Units.Select(UnitOf)];
        Lanes = [.. Enumerable.Range(0, Units.Length).SelectMany(LanesOf)];
        var parcels = new List<FlatParcel>();
        Vessels = Array.ConvertAll(network.DockingOrder(), index =>
        {
            int first = parcels.Count;
            parcels.AddRange(ParcelsOf(instance.Vessels[index]));
            return new FlatVessel(instance.Vessels[index], first, parcels.Count);
        });
        Parcels = [.. parcels];
        Refilled = [.. Enumerable.Range(0, Tanks.Length).Where(tank => Tanks[tank].Inlets.Length > 0)];
        Targets =
        [
            .. instance.StockTargets.Select(target =>
                (target, target.Tanks.Count == 0 ? ulong.MaxValue : SetOf(target.Tanks))
            ),
        ];
        PeriodFeed = Math.Max(
            network.Sizes.Dust,
            Units
                .SelectMany(unit => unit.Lines)
                .Select(line => Math.Min(line.Top, network.Sizes.Typical))
                .DefaultIfEmpty()
                .Average()
        );
    }

    public Network Network { get; }
    public int Periods { get; }
    public FlatLine[] Lines { get; }
    public FlatTank[] Tanks { get; }
    public FlatUnit[] Units { get; }
    public Lane[] Lanes { get; }

    /// <summary>In docking order.</summary>
    public FlatVessel[] Vessels { get; }
    public FlatParcel[] Parcels { get; }

    /// <summary>The tanks that other tanks can fill.</summary>
    public int[] Refilled { get; }
    public (StockTarget Target, ulong Tanks)[] Targets { get; }
    public int OrderCount { get; }

    /// <summary>The length of an assay: the properties that have a spec, and last the margin.</summary>
    public int Width => followed.Count;

    /// <summary>
    /// What a unit takes in a period, roughly. A breach that is no volume counts as so much for each period.
    /// </summary>
    public double PeriodFeed { get; }

    private int NumberOf(string name) => tankNumbers.GetValueOrDefault(name, -1);

    private ulong SetOf(IEnumerable<string> tanks) => tanks.Aggregate(0UL, (set, name) => set | 1UL << NumberOf(name));

    private double[] Followed(double[] assay) => [.. followed.Select(property => assay[property])];

    private Limit[] LimitsOf(IReadOnlyDictionary<string, Spec> specs) =>
        [
            .. specs.Select(pair =>
            {
                int property = Network.Assays.Keys.IndexOf(pair.Key);
                var (least, most) = Network.Assays.RangeOf(property);
                return new Limit(
                    followed.IndexOf(property),
                    pair.Value.Min,
                    pair.Value.Max,
                    most > least ? 1 / (most - least) : 1
                );
            }),
        ];

    private FlatLine LineOf(int index)
    {
        var line = Network.Lines[index];
        bool[] isShut = new bool[Periods + 1];
        for (int t = 1; t <= Periods; t++)
            isShut[t] = Network.IsShut(index, t);
        return new(
            index,
            NumberOf(line.From),
            NumberOf(line.To),
            line.MinRate,
            Network.Sizes.TopRate(index),
            Network.Instance.Pipelines.ToList().FindIndex(pipeline => pipeline.Name == line.Pipeline),
            isShut,
            [.. Network.Instance.Orders.Where(order => order.From == line.From && order.To == line.To)],
            OrderCount
        );
    }

    private FlatTank TankOf(Tank tank) =>
        new(
            tank,
            Network.SendsWhileReceiving(tank),
            [.. Network.LinesInto(tank.Name).Select(line => Lines[line]).Where(line => line.From >= 0 && line.Top > 0)],
            LimitsOf(tank.Spec),
            Followed(Network.Assays.Opening(tank))
        );

    private FlatUnit UnitOf(Unit unit)
    {
        double[,] costs = new double[Tanks.Length, Tanks.Length];
        for (int from = 0; from < Tanks.Length; from++)
        {
            for (int to = 0; to < Tanks.Length; to++)
                costs[from, to] = unit.CostOf(Tanks[from].Tank.Name, Tanks[to].Tank.Name);
        }
        return new(
            unit,
            [.. Network.LinesInto(unit.Name).Select(line => Lines[line])],
            LimitsOf(unit.Spec),
            SetOf(unit.OpeningTanks),
            costs
        );
    }

    private IEnumerable<Lane> LanesOf(int unit)
    {
        for (int t = 1, first = 1; t <= Periods + 1; t++)
        {
            if (t <= Periods && !Network.IsOut(Units[unit].Unit.Name, t))
                continue;
            if (t > first)
                yield return new(unit, first, t - 1);
            first = t + 1;
        }
    }

    private IEnumerable<FlatParcel> ParcelsOf(Vessel vessel)
    {
        var lines = Network.LinesOutOf(vessel.Name).ConvertAll(line => Lines[line]);
        var assays = Network.Assays.Cargo(vessel);
        return vessel.Parcels.Count == 0
            ? [new(vessel.Volume, Followed(assays[0]), [.. lines], null)]
            : vessel.Parcels.Select(
                (parcel, index) =>
                    new FlatParcel(
                        parcel.Volume,
                        Followed(assays[index]),
                        [.. lines.Where(line => Network.Admits(Tanks[line.To].Tank.Name, parcel))],
                        index + 1
                    )
            );
    }
}
