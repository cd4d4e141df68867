using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Simulating;

/// <summary>An outline put aside, to come back to.</summary>
internal sealed record Draft(IReadOnlyList<Batch> Batches, Berthing?[] Stays)
{
    public static Draft Of(Outline outline) => new(outline.All(), [.. outline.Stays]);

    public Draft Until(int period) => this with { Batches = [.. Batches.Where(batch => batch.First <= period)] };

    /// <summary>Replaces what a simulation holds, and plays it up to a period.</summary>
    public void LoadInto(Simulation simulation, int horizon)
    {
        var outline = simulation.Outline;
        foreach (var batch in outline.All())
            outline.Remove(batch);
        foreach (var batch in Batches)
            outline.Add(batch);
        Stays.CopyTo(outline.Stays, 0);
        simulation.Restart(1, horizon);
    }
}
