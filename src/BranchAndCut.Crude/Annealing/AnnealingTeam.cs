using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>The annealers of one solve, one for each thread. Read their results only once they have stopped.</summary>
internal sealed class AnnealingTeam(
    Func<FlatPlant> makePlant,
    Schedule? start,
    int frozen,
    int seed,
    Func<double?> secondsLeft
)
{
    /// <summary>A unit of an annealer's work, in the tree's pivots times rows.</summary>
    public const double WorkRate = 1.2;

    /// <summary>The share of a time limit that is kept for tuning and polishing after the last cooling.</summary>
    private const double Reserve = 0.07;

    /// <summary>The work for the nearest schedule, for each tank and period, at the least and at the most.</summary>
    private const double NearestWork = 40_000,
        LeastNearestWork = 2.5e6,
        MostNearestWork = 5e7;

    private readonly Lazy<FlatPlant> plant = new(makePlant);
    private readonly List<Annealer> members = [];

    private readonly double reserve = Reserve * secondsLeft() ?? 0;
    private int joined;

    public FlatPlant Plant => plant.Value;

    /// <summary>The annealer that the first to join gets.</summary>
    public Annealer Leader => Member(0);

    /// <summary>Whether any period may change.</summary>
    public bool HasWork => frozen == 0 || frozen < Plant.Periods;

    /// <summary>Whether only the reserve of the time limit is left.</summary>
    public bool IsLate => secondsLeft() < reserve;

    /// <summary>Whether a thread anneals beside the root, so that the root's own thread need not.</summary>
    public bool HasFullTimer { get; set; }

    /// <summary>The work of all members, in the tree's unit. It may be read while they run.</summary>
    public double Work()
    {
        long sum = 0;
        lock (members)
        {
            foreach (var member in members)
                sum += member.Work;
        }
        return WorkRate * sum;
    }

    public Annealer Join() => Member(Interlocked.Increment(ref joined) - 1);

    /// <summary>The schedule that misses the plant's limits least, with its true qualities.</summary>
    public Schedule Nearest(Func<bool> shouldStop)
    {
        var annealer = members.MinBy(member => member.Best?.Miss ?? double.PositiveInfinity) ?? Leader;
        var nearest = annealer.Nearest(
            Math.Clamp(NearestWork * Plant.Tanks.Length * Plant.Periods, LeastNearestWork, MostNearestWork),
            shouldStop
        );
        return TrueScheduleOf(nearest);
    }

    public Schedule TrueScheduleOf(Find find) =>
        new Mixing(new Movements(Plant.Network, Leader.ScheduleOf(find))).TrueSchedule();

    /// <summary>Each move's tally over all members. A short solve has none, and need not compile the sums.</summary>
    public List<MoveTally> Tallies() =>
        members.Count == 0
            ? []
            :
            [
                .. members
                    .SelectMany(member => member.Tallies)
                    .GroupBy(tally => tally.Name)
                    .Select(move => new MoveTally(move.Key)
                    {
                        Tries = move.Sum(tally => tally.Tries),
                        Accepts = move.Sum(tally => tally.Accepts),
                        Gain = move.Sum(tally => tally.Gain),
                    }),
            ];

    private Annealer Member(int index)
    {
        lock (members)
        {
            while (members.Count <= index)
                members.Add(
                    new(Plant, start, frozen, unchecked(seed + 7919 * members.Count), new(), () =>
                        secondsLeft() - reserve
                    )
                );
            return members[index];
        }
    }
}
