using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Moves a schedule's volumes until it is on spec under true mixing, and then for as long as that lowers its
/// cost, with its integer choices fixed (successive linear programming; Griffith and Stewart, 1961).
/// Each LP has true mixing linearised at the last point.
/// The first steps are free, as Newton's are. A shrinking trust region then ends any cycling.
/// </summary>
internal sealed class SuccessiveLp(VolumeModel volumes, Func<ILpEngine> createLp)
{
    private const int MaxSteps = 25,
        FreeSteps = 4;
    private const double FirstRadius = 0.2,
        Shrinkage = 0.55;

    /// <summary>
    /// The amount by which a blend may miss a spec. It is far inside the promised 1e-4, so that the model's own rows
    /// hold too.
    /// </summary>
    private const double Tolerance = 4e-7;

    /// <summary>
    /// A cost that moves by less than this share has settled, and slack above the second figure then stays.
    /// </summary>
    private const double Settled = 1e-6,
        StuckSlack = 1e-4;

    /// <summary>Building and reading an LP costs about so many pivots.</summary>
    private const int StepOverhead = 150;

    /// <summary>The work so far, in pivots times rows.</summary>
    public long Work { get; private set; }

    /// <summary>The largest amount by which any tank or feed misses its spec, in the model's units.</summary>
    public static double Breach(Mixing mixing)
    {
        var (moved, network) = (mixing.Moved, mixing.Moved.Network);
        double worst = 0;
        void Check(
            IReadOnlyDictionary<string, Spec> specs,
            int first,
            int last,
            Func<int, double[]?> assayIn,
            Func<int, double> volumeIn
        )
        {
            foreach (var (key, spec) in specs)
            {
                int property = network.Assays.Keys.IndexOf(key);
                double width = network.Assays.WidthOf(property, spec);
                for (int t = first; t <= last; t++)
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
        {
            // The opening blend is no schedule's doing.
            int firstReceipt = 1;
            while (firstReceipt <= network.Periods && moved.Inflow(tank.Name, firstReceipt) == 0)
                firstReceipt++;
            Check(
                tank.Spec,
                firstReceipt,
                network.Periods,
                t => mixing.In(tank.Name, t),
                t => moved.Level(tank.Name, t) + moved.Outflow(tank.Name, t)
            );
            foreach (var (first, last) in network.Instance.BetweenWaivers(tank.Name, 1, network.Periods))
                Check(
                    network.SendSpecIn(tank, first),
                    first,
                    last,
                    t => mixing.In(tank.Name, t),
                    t => moved.Outflow(tank.Name, t)
                );
        }
        foreach (var unit in network.Instance.Units)
        {
            foreach (var duty in network.DutiesOf(unit.Name))
                Check(
                    duty.Spec,
                    duty.First,
                    duty.Last,
                    t => mixing.Into(unit.Name, t),
                    t => moved.Inflow(unit.Name, t)
                );
        }
        return worst;
    }

    public static bool IsOnSpec(Mixing mixing) => Breach(mixing) <= Tolerance;

    /// <summary>The cheapest valid schedule met on the way, with its cost.</summary>
    public (Schedule Schedule, double Cost)? Improve(Schedule start, Func<bool> shouldStop)
    {
        if (volumes.Around(start) is not { } reduced)
            return null;
        var tangent = new MixingTangent(volumes, reduced);
        Row[] rows = [.. reduced.Model.Rows];
        int[] flows = tangent.FlowColumns();
        double lastCost = double.NaN;
        using var lp = createLp();
        (BasisStatus[] columnStatus, BasisStatus[] rowStatus, double[] values) = ([], [], []);

        (Schedule Schedule, double Cost)? best = null;
        var mixing = new Mixing(new Movements(volumes.Plant, start));
        for (int step = 0; step < MaxSteps; step++)
        {
            var model = tangent.At(mixing);
            bool isWarm = step > 0 && lp.TryGetBasis(columnStatus, rowStatus);
            Load(lp, model, tangent.CostUnit);
            lp.AddRows([.. rows, .. model.Rows]);
            if (isWarm)
                lp.SetBasis(columnStatus, rowStatus);
            else
                (columnStatus, rowStatus) = (
                    new BasisStatus[model.Columns.Count],
                    new BasisStatus[rows.Length + model.Rows.Count]
                );
            if (step >= FreeSteps)
                Confine(lp, model, flows, values, FirstRadius * Math.Pow(Shrinkage, step - FreeSteps));
            var status = lp.Solve(new(LpStart.Warm, int.MaxValue, double.PositiveInfinity, shouldStop));
            Work += (long)(lp.Iterations + StepOverhead) * rowStatus.Length;
            if (status != LpStatus.Optimal)
                break;

            lp.GetSolution(values = new double[columnStatus.Length], new double[rowStatus.Length]);
            mixing = new Mixing(
                new Movements(volumes.Plant, ScheduleReader.ReadVolumes(volumes.Crude, reduced.Expand(values)))
            );
            double cost = model.ObjectiveAt(values),
                scale = Settled * Math.Abs(cost);
            if (IsOnSpec(mixing) && Checked(mixing) is { } valid && !(valid.Cost >= best?.Cost))
                best = valid;

            bool hasSettled = Math.Abs(cost - lastCost) <= scale;
            if (
                model.Rows.Count == 0
                || (hasSettled && (best?.Cost <= cost + scale || tangent.SlackAt(model, values) > StuckSlack))
            )
                break;
            lastCost = cost;
        }
        return best;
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

    private static void Load(ILpEngine lp, Model model, double costUnit) =>
        lp.Load(
            [.. model.Costs.Select(cost => cost / costUnit)],
            [.. model.Columns.Select(column => column.Lower)],
            [.. model.Columns.Select(column => column.Upper)]
        );

    /// <summary>A true mixture's schedule and cost, if it is valid.</summary>
    private (Schedule Schedule, double Cost)? Checked(Mixing mixing)
    {
        var schedule = mixing.TrueSchedule();
        return
            Verifier.CheckValid(volumes.Plant.Instance, schedule, Blending.Exact)
                is { Violations.Count: 0, Costs: { } costs }
            ? (schedule, costs.Total + (volumes.Crude.Plan.Stability?.ChargeFor(schedule) ?? 0))
            : null;
    }
}
