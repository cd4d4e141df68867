using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Lp;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Moves a schedule's volumes until it is on spec under true mixing, and then for as long as that lowers its
/// cost, with its integer choices fixed.
/// </summary>
internal sealed class SuccessiveLp(VolumeModel volumes, Func<ILpEngine> createLp)
{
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
        using var lp = new VolumeLp(volumes, reduced, createLp(), shouldStop);
        double lastCost = double.NaN;
        (Schedule Schedule, double Cost)? best = null;
        foreach (var mixing in lp.Steps(new Mixing(new Movements(volumes.Plant, start))))
        {
            double cost = lp.Model.ObjectiveAt(lp.Values),
                scale = Settled * Math.Abs(cost);
            if (IsOnSpec(mixing) && Checked(mixing) is { } valid && !(valid.Cost >= best?.Cost))
                best = valid;

            bool hasSettled = Math.Abs(cost - lastCost) <= scale;
            if (hasSettled && (best?.Cost <= cost + scale || MixingTangent.SlackAt(lp.Model, lp.Values) > StuckSlack))
                break;
            lastCost = cost;
        }
        Work += lp.Work;
        return best;
    }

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
