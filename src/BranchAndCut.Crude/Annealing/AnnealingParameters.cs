using BranchAndCut.Crude.Annealing.Sequencing;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// How annealing runs. Costs are in typical costs of a decision, volumes in a period's feed, and times in run lengths.
/// A unit of work is about what it takes to play one line for one period.
/// </summary>
internal sealed record AnnealingParameters
{
    /// <summary>The temperatures at which a cooling begins and ends.</summary>
    public double Hot { get; init; } = 0.35;
    public double Cold { get; init; } = 0.01;

    /// <summary>The range in which later coolings begin.</summary>
    public double LeastHot { get; init; } = 0.05;
    public double MostHot { get; init; } = 1.4;

    /// <summary>The share of a hot cooling that does not count for its result.</summary>
    public double Leaving { get; init; } = 0.3;

    /// <summary>Where a cooling begins that should keep most of the schedule that it is given.</summary>
    public double Warm { get; init; } = 0.1;

    /// <summary>The work of the first cooling for each batch, its growth from one to the next, and its limit.</summary>
    public double FirstWork { get; init; } = 60_000;

    public double Growth { get; init; } = 4;
    public double MostWork { get; init; } = 960_000;

    /// <summary>
    /// The search begins anew after so many times the work without a gain that it took to get there, or that a full
    /// cooling takes.
    /// </summary>
    public double Patience { get; init; } = 2;

    /// <summary>The narrowest and the widest window that is heated on its own.</summary>
    public double LeastWindow { get; init; } = 2.5;
    public double MostWindow { get; init; } = 7;

    /// <summary>
    /// A window's work for each batch in it, and that of all windows against the cooling before them.
    /// </summary>
    public double WindowWork { get; init; } = 125_000;
    public double WindowShare { get; init; } = 2;

    /// <summary>How the order of the runs is annealed on its own.</summary>
    public SequencingParameters Sequencing { get; init; } = new();

    /// <summary>The periods that building lays at a time, and its most tries for each of them.</summary>
    public double Stride { get; init; } = 1.2;
    public int StrideTries { get; init; } = 600;

    /// <summary>The share of those tries that may go into keeping pace, once no rule is missed.</summary>
    public double PaceShare { get; init; } = 0.7;

    /// <summary>
    /// How often building takes strides back before it goes on with a miss. After that, the whole horizon is sooner
    /// mended at once.
    /// </summary>
    public int MostRetreats { get; init; } = 1;

    /// <summary>
    /// The temperature of building, and the work for each batch of the cooling that mends what it left.
    /// </summary>
    public double Building { get; init; } = 0.5;
    public double MendingWork { get; init; } = 400_000;

    /// <summary>The weight of misses up to which an LP may mend them.</summary>
    public double NearMiss { get; init; } = 3;

    /// <summary>The limits on the price of a miss, and the factor by which it rises after a round with one.</summary>
    public double LeastPenalty { get; init; } = 0.2;
    public double MostPenalty { get; init; } = 40;
    public double PenaltyStep { get; init; } = 1.05;

    /// <summary>The first and highest price while no outline is valid.</summary>
    public double StrictPenalty { get; init; } = 10;

    /// <summary>
    /// The factors by which the emphasis on a place then moves after a round with a miss there, and without.
    /// </summary>
    public double EmphasisRise { get; init; } = 1.1;
    public double EmphasisFade { get; init; } = 0.97;

    /// <summary>The price of falling behind, while only a part of the horizon is laid.</summary>
    public double Pace { get; init; } = 4;

    /// <summary>The share of the rounds in which a kind of limit should be met.</summary>
    public double ValidShare { get; init; } = 0.7;

    /// <summary>The price of mixing unlike crudes, when building keeps tanks pure.</summary>
    public double Purity { get; init; } = 15;

    /// <summary>The tries after which the temperature and the prices move.</summary>
    public int Round { get; init; } = 100;

    /// <summary>How much more often a run is picked than a transfer.</summary>
    public double RunWeight { get; init; } = 2;

    /// <summary>
    /// The share of the tries that aim at a miss, if there is one, and of those that mend it directly.
    /// </summary>
    public double AimedShare { get; init; } = 0.5;
    public double MendShare { get; init; } = 0.25;

    /// <summary>How often the fills of edited runs follow them.</summary>
    public double CarryShare { get; init; } = 0.4;

    /// <summary>How often the tanks of edited runs are supplied, if their fills do not follow.</summary>
    public double ServeShare { get; init; } = 0.7;

    /// <summary>What a batch costs, in temperatures. Else those that do no harm would pile up.</summary>
    public double Clutter { get; init; } = 1;

    /// <summary>
    /// What a change is taken to gain at most in the periods that are left, without margins and with them.
    /// </summary>
    public double Slack { get; init; } = 1;
    public double MarginSlack { get; init; } = 1.5;
}
