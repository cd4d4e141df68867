using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Adds specs and margins to an LP over volumes, with true mixing linearised at one schedule. A tank's value q gets a
/// column only where the tank may receive, and each product with a volume v becomes
///   q·v ≈ v₀·q + q₀·(v − v₀).
/// Specs are softened by a penalty. The columns and rows are the same at every schedule, so a basis carries over.
/// </summary>
internal sealed class MixingTangent
{
    /// <summary>A volume or coefficient below this is 0.</summary>
    private const double Tiny = 1e-8;

    /// <summary>The penalty on an amount, in ordinary costs, and an LP's unit of cost as a share of that.</summary>
    private const double Penalty = 20,
        UnitShare = 1.0 / 200;

    /// <summary>An ordinary cost is at least this share of the largest, for each period.</summary>
    private const double LeastOrdinary = 1e-6;

    /// <summary>A blend has room enough at this share of a spec's width from its limit.</summary>
    private const double RoomShare = 0.05;

    public const string Room = "room";
    private const string Slack = "slack";

    /// <summary>The cost of missing a spec by its width on a unit of volume.</summary>
    private readonly double penalty;
    private readonly Network plant;
    private readonly double volumeUnit;
    private readonly Model volumes;
    private readonly List<int> properties = [];

    /// <summary>By receiver and period, the flows that are not fixed at 0.</summary>
    private readonly Dictionary<string, List<Inlet>[]> inlets = [];

    /// <summary>By tank and period, the level before it, where the tank may receive.</summary>
    private readonly Dictionary<string, Expression[]> heels = [];

    public MixingTangent(VolumeModel model, ReducedModel reduced)
    {
        (plant, volumeUnit, volumes) = (model.Plant, model.Crude.VolumeUnit, reduced.Model);
        double ordinary = OrdinaryCost(model);
        (penalty, CostUnit) = (Penalty * ordinary * Math.Sqrt(plant.Periods), Penalty * ordinary * UnitShare);

        if (model.HasQualities)
            return;
        properties.AddRange(
            plant
                .Instance.Specs.Select(pair => plant.Assays.Keys.IndexOf(pair.Key))
                .Distinct()
                .Append(plant.Assays.Margin)
                .Where(property => plant.Assays.RangeOf(property) is var (least, most) && most > least)
        );
        foreach (
            string name in plant.Tanks.Select(tank => tank.Name).Concat(plant.Instance.Units.Select(unit => unit.Name))
        )
            inlets[name] = Array.ConvertAll(new int[plant.Periods + 1], _ => new List<Inlet>());
        foreach (var terms in model.Crude.Lines)
        {
            var cargo = plant.VesselNamed(terms.Line.From) is { } vessel ? plant.Assays.Cargo(vessel) : null;
            for (int parcel = 0; parcel < (cargo?.Count ?? 1); parcel++)
            {
                for (int t = 1; t <= plant.Periods; t++)
                {
                    var flow = reduced.Restate(cargo is null ? terms.Flow[t] : terms.Parcels[parcel][t]);
                    if (!flow.Terms.IsEmpty || flow.Constant != 0)
                        inlets[terms.Line.To][t].Add(new(terms.Index, flow, cargo?[parcel]));
                }
            }
        }
        foreach (var stock in model.Crude.Stocks)
            heels[stock.Tank.Name] = [0, .. stock.Level.SkipLast(1).Select(reduced.Restate)];
    }

    /// <summary>The unit in which an LP should be given the costs.</summary>
    public double CostUnit { get; }

    /// <summary>Whether there is nothing to linearise.</summary>
    public bool IsExact => properties.Count == 0;

    /// <summary>
    /// What a unit of volume earns for each width of a spec that it keeps from the limit, up to some room.
    /// </summary>
    public double? RoomPrice { get; set; }

    /// <summary>The columns of all flows.</summary>
    public int[] FlowColumns() =>
        [
            .. inlets
                .Values.SelectMany(byPeriod => byPeriod)
                .SelectMany(flows => flows)
                .SelectMany(inlet => inlet.Flow.Terms.ToArray())
                .Select(term => term.Column)
                .Distinct()
                .Order(),
        ];

    /// <summary>The further columns and rows, and the whole cost. Its first columns are those of the volumes.</summary>
    public Model At(Mixing mixing)
    {
        var model = new Model();
        model.AddCost(volumes.CostOffset);
        for (int column = 0; column < volumes.Columns.Count; column++)
            model.AddCost(volumes.Costs[column] * model.AddColumn(volumes.Columns[column]));
        foreach (int property in properties)
        {
            var (least, most) = plant.Assays.RangeOf(property);
            new Track(this, model, mixing, property, least, most).Add();
        }
        return model;
    }

    /// <summary>By how much a point misses the linearised specs.</summary>
    public static double SlackAt(Model model, double[] point) =>
        point.Where((_, column) => model.Columns[column].Name == Slack).Sum();

    private double OrdinaryCost(VolumeModel whole)
    {
        var (least, most) = plant.Assays.RangeOf(plant.Assays.Margin);
        double largest = 0;
        for (int column = 0; column < volumes.Costs.Count; column++)
            largest = Math.Max(largest, Math.Abs(volumes.Costs[column]));
        double ordinary = Math.Max(
            Math.Max(whole.OrdinaryCost, largest * LeastOrdinary * plant.Periods),
            Math.Max(most - least, Math.Abs(most)) * volumeUnit / Penalty
        );
        return ordinary > 0 ? ordinary : 1;
    }

    /// <summary>A flow into a tank or unit, with its assay if it comes from a vessel.</summary>
    private sealed record Inlet(int Line, Expression Flow, double[]? Cargo);

    /// <summary>One property, in shares of its range among the crudes.</summary>
    private sealed class Track(MixingTangent lp, Model model, Mixing mixing, int property, double least, double most)
    {
        private readonly Network plant = lp.plant;

        /// <summary>How far each tank's value is from the schedule's.</summary>
        private readonly Dictionary<string, Expression> shifts = [];

        public void Add()
        {
            var earned = new List<Expression>();
            for (int t = 1; t <= plant.Periods; t++)
            {
                foreach (var tank in plant.MixingOrder)
                {
                    if (lp.inlets[tank.Name][t].Count > 0)
                        Mix(tank, t);
                }
                foreach (var unit in plant.Instance.Units)
                {
                    var (volume, amount) = Receive(unit.Name, t);
                    Limit(plant.DutyOf(unit.Name, t).Spec, volume, amount, mixing.Moved.Inflow(unit.Name, t));
                    if (property == plant.Assays.Margin)
                        earned.Add(least * volume + (most - least) * amount);
                }
            }
            model.AddCost(-lp.volumeUnit * Expression.Sum(earned));
        }

        private static double Clean(double value) => Math.Abs(value) < Tiny ? 0 : value;

        private double Share(double value) => Clean((value - least) / (most - least));

        /// <summary>The amount in a volume that has a tank's value as it now stands.</summary>
        private Expression Product(string tank, int mixedIn, Expression volume, double volumeThere) =>
            Share(mixing.In(tank, mixedIn)[property]) * volume
            + Clean(volumeThere / lp.volumeUnit) * shifts.GetValueOrDefault(tank);

        /// <summary>All that comes to a tank or unit, each part within its sender's spec.</summary>
        private (Expression Volume, Expression Amount) Receive(string name, int t)
        {
            Expression volume = 0,
                amount = 0;
            foreach (var (line, flow, cargo) in lp.inlets[name][t])
            {
                var sender = plant.TankNamed(plant.Lines[line].From);
                var carried = sender is null
                    ? Share(cargo![property]) * flow
                    : Product(sender.Name, t, flow, mixing.Moved.Volume(line, t));
                if (sender is not null)
                    Limit(plant.SendSpecIn(sender, t), flow, carried, mixing.Moved.Volume(line, t));
                (volume, amount) = (volume + flow, amount + carried);
            }
            return (volume, amount);
        }

        private void Mix(Tank tank, int t)
        {
            var (volume, amount) = Receive(tank.Name, t);
            double heel = Math.Max(0, mixing.Moved.Level(tank.Name, t - 1)),
                mixed = heel + mixing.Moved.Inflow(tank.Name, t);
            volume += lp.heels[tank.Name][t];
            amount += Product(tank.Name, t - 1, lp.heels[tank.Name][t], heel);
            Limit(tank.Spec, volume, amount, mixed);
            // An empty tank has no value, and its column then means nothing.
            bool isEmpty = mixed < Tiny * lp.volumeUnit;
            shifts[tank.Name] = model.AddColumn(new("shift", double.NegativeInfinity, double.PositiveInfinity));
            model.AddRow("mixing", 0, isEmpty ? shifts[tank.Name] : Product(tank.Name, t, volume, mixed) - amount, 0);
        }

        private void Limit(
            IReadOnlyDictionary<string, Spec> specs,
            Expression volume,
            Expression amount,
            double volumeThere
        )
        {
            if (property == plant.Assays.Margin || !specs.TryGetValue(plant.Assays.Keys[property], out var spec))
                return;
            double scale = (most - least) / plant.Assays.WidthOf(property, spec);
            void AtMostZero(Expression excess)
            {
                var slack = model.AddColumn(new(Slack, 0, double.PositiveInfinity));
                model.AddCost(lp.penalty * slack);
                var room = lp.RoomPrice is null
                    ? 0
                    : model.AddColumn(new(Room, 0, RoomShare * volumeThere / lp.volumeUnit));
                model.AddCost(-(lp.RoomPrice ?? 0) * room);
                model.AddRow("spec", double.NegativeInfinity, scale * excess + room - slack, 0);
            }
            if (spec.Max < most)
                AtMostZero(amount - Share(spec.Max) * volume);
            if (spec.Min > least)
                AtMostZero(Share(spec.Min) * volume - amount);
        }
    }
}
