namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>How runs are sequenced and then supplied, in the units of <see cref="AnnealingParameters"/>.</summary>
internal sealed record SequencingParameters
{
    /// <summary>The temperatures at which a sequence's cooling begins and ends.</summary>
    public double Hot { get; init; } = 0.35;
    public double Cold { get; init; } = 0.005;

    /// <summary>The most work of that cooling, for each batch.</summary>
    public double MostWork { get; init; } = 200_000;

    /// <summary>The tries after which the temperature and the price of a miss move.</summary>
    public int Round { get; init; } = 1000;

    /// <summary>The price of a source that runs dry or over. Other recipes or times may yet avoid that.</summary>
    public double SourcePenalty { get; init; } = 0.3;

    /// <summary>What a change is taken to gain at most, besides changeovers.</summary>
    public double Slack { get; init; } = 0.3;

    /// <summary>The least and the most rounds that mend the supply of each run length.</summary>
    public int LeastRounds { get; init; } = 20;
    public int MostRounds { get; init; } = 60;

    /// <summary>How far back those rounds look.</summary>
    public int Lookback { get; init; } = 2;

    /// <summary>The work for each batch that finishes a supplied sequence.</summary>
    public double FinishingWork { get; init; } = 50_000;

    /// <summary>
    /// Sequencing repeats while it ends within so much of the best cost, until it has gone so many times the last
    /// cooling's work without a gain.
    /// </summary>
    public double Promise { get; init; } = 2;
    public double Patience { get; init; } = 2;
}
