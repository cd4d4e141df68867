using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Moves a schedule's volumes until it is on spec under true mixing, and then for as long as that lowers its
/// cost, with its integer choices fixed (successive linear programming; Griffith and Stewart, 1961).
/// With q a tank's true value and M its volume after receiving, each LP adds "a tank sends what it holds",
/// linearised at the last point and softened by a penalty:
///   amount = q·flow + (flow₀/M₀)·(content − q·M).
/// The first steps are free, as Newton's are. A shrinking trust region then ends any cycling.
/// </summary>
internal sealed class SuccessiveLp(PlainModel plain, Func<ILpEngine> createLp)
{
    private const int MaxSteps = 25,
        FreeSteps = 4;
    private const double FirstRadius = 0.2,
        Shrinkage = 0.55;

    /// <summary>The penalty on an amount, in ordinary costs, and the LP's unit as a share of that.</summary>
    private const double Penalty = 20,
        CostUnit = 1.0 / 200;

    /// <summary>
    /// The amount by which a blend may miss a spec. It is far inside the promised 1e-4, so that the model's own rows
    /// hold too.
    /// </summary>
    private const double Tolerance = 4e-7;

    /// <summary>
    /// A value or share below this is 0; a cost that moves by less than the second share has settled; slack above the
    /// third will not go away.
    /// </summary>
    private const double Tiny = 1e-8,
        Settled = 1e-6,
        StuckSlack = 1e-4;

    private CrudeModel Crude => plain.Crude;

    /// <summary>The largest amount by which any tank or feed misses its spec, in the model's units.</summary>
    public static double Breach(Mixing mixing)
    {
        var (moved, network) = (mixing.Moved, mixing.Moved.Network);
        double worst = 0;
        void Check(IReadOnlyDictionary<string, Spec> specs, Func<int, double[]?> assayIn, Func<int, double> volumeIn)
        {
            foreach (var (key, spec) in specs)
            {
                int property = network.Assays.Keys.IndexOf(key);
                double width = network.Assays.WidthOf(property, spec);
                for (int t = 1; t <= network.Periods; t++)
                {
                    if (assayIn(t) is { } assay)
                        worst = Math.Max(
                            worst,
                            Math.Max(assay[property] - spec.Max, spec.Min - assay[property])
                                / width
                                * volumeIn(t)
                                / network.Sizes.Unit
                        );
                }
            }
        }
        foreach (var tank in network.Tanks)
            Check(
                tank.Spec,
                t => mixing.In(tank.Name, t),
                t => moved.Level(tank.Name, t) + moved.Outflow(tank.Name, t)
            );
        foreach (var unit in network.Instance.Units)
            Check(unit.Spec, t => mixing.Into(unit.Name, t), t => moved.Inflow(unit.Name, t));
        return worst;
    }

    public static bool IsOnSpec(Mixing mixing) => Breach(mixing) <= Tolerance;

    /// <summary>The cheapest valid schedule met on the way, with its cost.</summary>
    public (Schedule Schedule, double Cost)? Improve(Schedule start, Func<bool> shouldStop) =>
        plain.Reducer.Reduce(plain.Choices(start)) is { } reduced ? Improve(reduced, start, shouldStop) : null;

    /// <summary>The same on a reduced model whose integer columns are all fixed.</summary>
    public (Schedule Schedule, double Cost)? Improve(ReducedModel reduced, Schedule start, Func<bool> shouldStop)
    {
        var (model, equations) = (reduced.Model, EquationsOf(reduced));
        using var lp = createLp();
        Load(lp, model, 2 * equations.Count);
        int[] volumes = [.. VolumeColumns(reduced)];
        var (columnStatus, rowStatus) = (
            new BasisStatus[model.Columns.Count + 2 * equations.Count],
            new BasisStatus[model.Rows.Count + equations.Count]
        );
        var (values, duals) = (new double[columnStatus.Length], new double[rowStatus.Length]);

        (Schedule Schedule, double Cost)? best = null;
        var mixing = new Mixing(new Movements(Crude.Network, start));
        double lastCost = double.NaN;
        for (int step = 0; step < MaxSteps; step++)
        {
            bool isWarm = step > 0 && lp.TryGetBasis(columnStatus, rowStatus);
            if (step > 0)
                lp.RemoveRows([.. Enumerable.Range(model.Rows.Count, equations.Count)]);
            lp.AddRows(Linearise(equations, mixing, model.Columns.Count));
            if (isWarm)
                lp.SetBasis(columnStatus, rowStatus);
            if (step >= FreeSteps)
                Confine(lp, model, volumes, values, FirstRadius * Math.Pow(Shrinkage, step - FreeSteps));
            var status = lp.Solve(new(LpStart.Warm, int.MaxValue, double.PositiveInfinity, shouldStop));
            if (status != LpStatus.Optimal)
                break;

            lp.GetSolution(values, duals);
            mixing = new Mixing(
                new Movements(Crude.Network, ScheduleReader.ReadVolumes(Crude, reduced.Expand(values)))
            );
            double cost = model.ObjectiveAt(values),
                scale = Settled * Math.Abs(cost);
            if (Checked(mixing) is { } valid && !(valid.Cost >= best?.Cost))
                best = valid;
            bool hasSettled = Math.Abs(cost - lastCost) <= scale || equations.Count == 0;
            if (
                hasSettled
                && (
                    best?.Cost <= cost + scale
                    || values[model.Columns.Count..].Sum() > StuckSlack
                    || equations.Count == 0
                )
            )
                break;
            lastCost = cost;
        }
        return best;
    }

    /// <summary>A true mixture's schedule and cost, if it is valid.</summary>
    public (Schedule Schedule, double Cost)? Checked(Mixing mixing)
    {
        if (!IsOnSpec(mixing))
            return null;
        var schedule = mixing.TrueSchedule();
        return
            Verifier.CheckValid(Crude.Instance, schedule, Blending.Exact) is { Violations.Count: 0, Costs: { } costs }
            ? (schedule, costs.Total)
            : null;
    }

    private static void Confine(ILpEngine lp, Model model, int[] columns, double[] centre, double radius)
    {
        double Clamped(int column, double shift) =>
            Math.Clamp(centre[column] + shift, model.Columns[column].Lower, model.Columns[column].Upper);
        lp.SetBounds(
            columns,
            Array.ConvertAll(columns, column => Clamped(column, -radius)),
            Array.ConvertAll(columns, column => Clamped(column, radius))
        );
    }

    private static Row[] Linearise(List<Equation> equations, Mixing mixing, int columns)
    {
        var (rows, any) = (new Model(), new Column("", 0, 0));
        for (int column = 0; column < columns + 2 * equations.Count; column++)
            rows.AddColumn(any);
        foreach (var (track, t, lines, flow, amount, mixed, content) in equations)
        {
            string tank = track.Stock.Tank.Name;
            double value = (mixing.In(tank, t)[track.Property] - track.Low) / track.Width,
                volume = mixing.Moved.Level(tank, t) + mixing.Moved.Outflow(tank, t);
            double share = mixing.HoldsCrude(tank, t)
                ? mixing.Moved.Total(lines, t) / volume
                : 1.0 / track.Amounts.Count;
            value = value < Tiny ? 0 : Math.Min(value, track.Span);
            var error = amount - value * flow - (share < Tiny ? 0 : share) * (content - value * mixed);
            int slack = columns + 2 * rows.Rows.Count;
            rows.AddRow("mixing", 0, error + Expression.Of(slack) - Expression.Of(slack + 1), 0);
        }
        return [.. rows.Rows];
    }

    private void Load(ILpEngine lp, Model model, int slacks)
    {
        // The upper quartile ignores a few huge costs, and is 0 only if costs hardly matter.
        var sizes = plain.Model.Costs.Where(cost => cost != 0).Select(Math.Abs).Order().ToList();
        double ordinary =
            sizes.Count == 0
                ? 1
                : Math.Max(
                    sizes[sizes.Count * 3 / 4],
                    model.Costs.Select(Math.Abs).DefaultIfEmpty().Max() * Settled * Crude.Periods
                );
        double unit = Penalty * ordinary * CostUnit;
        lp.Load(
            [
                .. model.Costs.Select(cost => cost / unit),
                .. Enumerable.Repeat(Math.Sqrt(Crude.Periods) / CostUnit, slacks),
            ],
            [.. model.Columns.Select(column => column.Lower), .. new double[slacks]],
            [.. model.Columns.Select(column => column.Upper), .. Enumerable.Repeat(double.PositiveInfinity, slacks)]
        );
        lp.AddRows([.. model.Rows]);
    }

    private IEnumerable<int> VolumeColumns(ReducedModel reduced) =>
        Crude
            .Stocks.SelectMany(stock => stock.Outflow.Concat(stock.Inflow))
            .SelectMany(flow => reduced.Restate(flow).Terms.ToArray())
            .Select(term => term.Column)
            .Distinct()
            .Order();

    private List<Equation> EquationsOf(ReducedModel reduced)
    {
        var equations = new List<Equation>();
        foreach (var track in Crude.Tracks)
        {
            foreach (var (amounts, outlet) in track.Amounts.Zip(track.Stock.Outlets))
            {
                int[] lines = [.. outlet.Lines.Select(line => line.Index)];
                for (int t = 1; t <= Crude.Periods; t++)
                {
                    var flow = reduced.Restate(outlet.Flow[t]);
                    if (ModelBuilder.IsZero(flow))
                        continue;
                    var content = track.Content[t] + Expression.Sum(track.Amounts.Select(amount => amount[t]));
                    equations.Add(
                        new(
                            track,
                            t,
                            lines,
                            flow,
                            reduced.Restate(amounts[t]),
                            reduced.Restate(track.Stock.Level[t] + track.Stock.Outflow[t]),
                            reduced.Restate(content)
                        )
                    );
                }
            }
        }
        return equations;
    }

    /// <summary>One outlet in one period, with the tank's volume and content after it has received.</summary>
    private sealed record Equation(
        QualityTrack Track,
        int Period,
        int[] Lines,
        Expression Flow,
        Expression Amount,
        Expression Mixed,
        Expression Content
    );
}
