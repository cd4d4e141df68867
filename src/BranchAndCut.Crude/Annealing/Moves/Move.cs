using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Moves;

/// <summary>
/// One way to change a batch. A move only edits the outline: demands are balanced and tanks supplied after it, and the
/// simulation prices it.
/// </summary>
/// <param name="bench">What it works on.</param>
/// <param name="subject">The kind of batch that it is given.</param>
/// <param name="weight">How often it is tried, against the others of its kind; 0 where the plant gives it nothing to
/// do.</param>
internal abstract class Move(Bench bench, BatchKind subject, double weight)
{
    public BatchKind Subject { get; } = subject;
    public double Weight { get; } = weight;

    /// <summary>Whether it sees to the fills of the runs that it edits, which then do not follow them.</summary>
    public virtual bool EditsFills => false;

    protected Bench Bench { get; } = bench;
    protected FlatPlant Plant { get; } = bench.Plant;
    protected Outline Outline { get; } = bench.Outline;

    public static Move[] All(Bench bench) =>
        [
            new ShiftChangeover(bench),
            new DropRun(bench),
            new InsertRun(bench),
            new SlideRuns(bench),
            new RelayRuns(bench),
            new ReplaceTank(bench),
            new AddOrDropTank(bench),
            new SwapTanks(bench),
            new ChangeRate(bench),
            new ChangeShares(bench),
            new Refill(bench),
            new ShiftTransfer(bench),
            new ChangeLevel(bench),
            new ChangeSource(bench),
            new ChangeRecipe(bench),
            new ChangeReceiver(bench),
            new DropTransfer(bench),
            new RedoTransfer(bench),
            new AddTransfer(bench),
            new PreferTank(bench),
            new CapLanding(bench),
            new DelayLanding(bench),
            new DropLanding(bench),
            new PassOnCargo(bench),
        ];

    /// <summary>False if it found nothing to do. Its edits are then undone.</summary>
    public abstract bool Apply(Batch batch);

    /// <summary>Replaces a batch, unless there is none to put in its place.</summary>
    protected bool Put(Batch old, Batch? batch)
    {
        if (batch is null || batch.First > batch.Last)
            return false;
        Outline.Replace(old, batch);
        return true;
    }
}
