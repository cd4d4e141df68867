using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Problems;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Lp;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Searches a few periods of a schedule at a time by a small tree, with true mixing linearised at that schedule. It
/// finds the changes that pay only if many volumes move with them, which annealing cannot make in one try.
/// </summary>
/// <param name="volumes">The plant.</param>
/// <param name="createLp">Makes LP engines.</param>
/// <param name="reach">How many periods before and after a window its changes may be made up for.</param>
/// <param name="seed">Orders the windows.</param>
internal sealed class WindowTrees(VolumeModel volumes, Func<ILpEngine> createLp, int reach, int seed)
{
    /// <summary>Wider windows gain less for their work, as their trees do not end.</summary>
    private const int Width = 4;

    /// <summary>Setting up a tree, and each of its nodes, costs about so many pivots.</summary>
    private const int TreeOverhead = 200,
        NodeOverhead = 25;

    /// <summary>Cutting a window out of the model costs so much for each column.</summary>
    private const long ColumnWork = 30;

    /// <summary>A pivot here is quicker, for each row, than one of the whole model.</summary>
    private const double PivotWork = 0.4;

    private static readonly SearchSettings Settings = new()
    {
        NodeLimit = 150,
        Gap = 1e-5,
        Branching = "pseudocost",
        Disabled = ["rins"],
    };

    private readonly Random random = new(seed);

    /// <summary>The first periods of the windows that are left.</summary>
    private readonly List<int> untried = [];
    private double triedAt = double.NaN;

    /// <summary>The work so far, in pivots times rows.</summary>
    public long Work { get; private set; }

    /// <summary>Whether a window is left for the schedule of this cost. A new cost opens them all again.</summary>
    public bool HasUntried(double cost)
    {
        if (cost != triedAt)
        {
            int frozen = volumes.Crude.Plan.Settings.FreezeUntil;
            untried.Clear();
            untried.AddRange(Enumerable.Range(frozen + 1, Math.Max(1, volumes.Plant.Periods - frozen - Width + 1)));
            triedAt = cost;
        }
        return untried.Count > 0;
    }

    /// <summary>Tries one of the windows that are left. What it returns is valid, but need not be cheaper.</summary>
    public (Schedule Schedule, double Cost)? Improve(Schedule schedule, Func<bool> shouldStop)
    {
        int first = untried[random.Next(untried.Count)];
        untried.Remove(first);
        double[] point = volumes.Crude.PointOf(schedule);
        Work += ColumnWork * point.Length;
        if (volumes.Around(point, first, Math.Min(first + Width - 1, volumes.Plant.Periods), reach) is not { } reduced)
            return null;
        var model = new MixingTangent(volumes, reduced).At(new Mixing(new Movements(volumes.Plant, schedule)));
        model.CopyRows(reduced.Model.Rows);
        double[] start = new double[model.Columns.Count];
        reduced.Restrict(point).CopyTo(start, 0);
        var found = new Solver(createLp) { ShouldStop = shouldStop }.Solve(
            new Problem(model) { GeneralCuts = SeparationMode.Off, Start = start },
            Settings
        );
        Work += (long)(PivotWork * (found.LpIterations + TreeOverhead + NodeOverhead * found.Nodes) * model.Rows.Count);
        double cost = model.ObjectiveAt(start);
        if (found.Solution is not { } solution || !(found.Objective < cost - Settings.Gap * Math.Abs(cost)))
            return null;
        var tuner = new SuccessiveLp(volumes, createLp);
        var tuned = tuner.Improve(ScheduleReader.ReadVolumes(volumes.Crude, reduced.Expand([.. solution])), shouldStop);
        Work += tuner.Work;
        return tuned;
    }
}
