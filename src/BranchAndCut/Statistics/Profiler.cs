using System.Diagnostics;
using BranchAndCut.Settings;

namespace BranchAndCut.Statistics;

internal enum Phase
{
    Rest,
    NodeLp,
    CutRoundLp,
    StrongBranchingLp,
    HeuristicLp,
    TrialLp,
    LpEdits,
    Propagation,
    Setup,
    Opening,
    Turns,
    Repair,
    Waiting,
}

/// <summary>
/// Splits one thread's time and allocation by activity. Sections nest, and each moment counts once, for the innermost.
/// </summary>
internal sealed class Profiler(int families)
{
    /// <summary>A solve's fixed cost, in pivots, so that work counts follow time and yet repeat exactly.</summary>
    public const int SolveOverhead = 20;

    private static readonly string[] Names =
    [
        "rest",
        "lp: node",
        "lp: cut round",
        "lp: strong branching",
        "lp: heuristic",
        "lp: trial",
        "lp: edits",
        "propagation",
        "setup",
        "opening",
        "turns",
        "repair",
        "waiting",
    ];

    private readonly Slot[] slots = new Slot[Names.Length + families];
    private int current,
        thread = Environment.CurrentManagedThreadId;
    private long since = Stopwatch.GetTimestamp(),
        allocated = GC.GetAllocatedBytesForCurrentThread();

    /// <summary>While set, every LP solve counts as a heuristic's, as those of a neighbourhood search are.</summary>
    public bool InHeuristic { get; set; }

    public long Work { get; private set; }

    public long Pivots { get; private set; }

    public Section Enter(Phase phase) => Open((int)phase);

    public Section EnterLp(Phase purpose) => Enter(InHeuristic ? Phase.HeuristicLp : purpose);

    public Section EnterSeparator(int family) => Open(Names.Length + family);

    public void CountSolve(int pivots)
    {
        slots[current].Pivots += pivots;
        Pivots += pivots;
        Work += pivots + SolveOverhead;
    }

    /// <summary>It stays out of the totals, by which the search budgets its own steps.</summary>
    public void CountTrial(int pivots) => slots[current].Pivots += pivots;

    /// <summary>Books the time since the last section. Call it on the profiled thread.</summary>
    public void Settle() => SwitchTo(current);

    /// <summary>Runs some work on a thread of its own, and waits for it. The work must not throw.</summary>
    public void HandOver(Action work)
    {
        Settle();
        var other = new Thread(() =>
        {
            Settle();
            work();
            Settle();
        });
        other.Start();
        other.Join();
        Settle();
    }

    public static double SeparatorSeconds(List<Profiler> threads, Family family) =>
        Total(threads, Names.Length + family.Index, family.Name).Seconds;

    public static List<ProfileEntry> Summarize(List<Profiler> threads, Family[] families)
    {
        var entries = new List<ProfileEntry>();
        for (int slot = 1; slot < Names.Length; slot++)
            entries.Add(Total(threads, slot, Names[slot]));
        foreach (var family in families)
            entries.Add(Total(threads, Names.Length + family.Index, "separator: " + family.Name));
        entries.RemoveAll(entry => entry.Calls == 0);
        entries.Add(Total(threads, 0, Names[0]));
        return entries;
    }

    private static ProfileEntry Total(List<Profiler> threads, int slot, string name)
    {
        Slot sum = default;
        foreach (var thread in threads)
        {
            sum.Ticks += thread.slots[slot].Ticks;
            sum.Calls += thread.slots[slot].Calls;
            sum.Pivots += thread.slots[slot].Pivots;
            sum.Bytes += thread.slots[slot].Bytes;
        }
        return new(name, (double)sum.Ticks / Stopwatch.Frequency, sum.Calls, sum.Pivots, sum.Bytes);
    }

    private Section Open(int slot)
    {
        var section = new Section(this, current);
        slots[slot].Calls++;
        SwitchTo(slot);
        return section;
    }

    private void SwitchTo(int slot)
    {
        long now = Stopwatch.GetTimestamp(),
            bytes = GC.GetAllocatedBytesForCurrentThread();
        slots[current].Ticks += now - since;
        slots[current].Bytes += thread == Environment.CurrentManagedThreadId ? bytes - allocated : 0;
        thread = Environment.CurrentManagedThreadId;
        current = slot;
        since = now;
        allocated = bytes;
    }

    public readonly struct Section(Profiler owner, int outer) : IDisposable
    {
        public void Dispose() => owner.SwitchTo(outer);
    }

    private struct Slot
    {
        public long Ticks,
            Calls,
            Pivots,
            Bytes;
    }
}
