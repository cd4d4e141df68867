using BranchAndCut.Cuts;

namespace BranchAndCut.Search;

/// <summary>
/// Limits and strategy, as plain data. With one thread and no limit on time or memory, equal settings give an equal
/// search.
/// </summary>
public record SearchSettings
{
    /// <summary>Seconds; null for no limit.</summary>
    public double? TimeLimit { get; init; }

    /// <summary>
    /// The seconds after which a search ends that has found no solution, or none that is better by more than the gap or
    /// 0.1%; null for no limit.
    /// </summary>
    public double? StallLimit { get; init; }

    /// <summary>The most nodes; null for no limit.</summary>
    public long? NodeLimit { get; init; }

    /// <summary>
    /// The most <see cref="SearchResult.Work"/>; null for no limit. Unlike time, it ends a search on one thread at the
    /// same step on every run.
    /// </summary>
    public double? WorkLimit { get; init; }

    /// <summary>Megabytes of process memory near which the search turns depth-first; null for no limit.</summary>
    public double? MemoryLimit { get; init; }

    /// <summary>The relative gap, from 0 to 1, at which a solution counts as optimal.</summary>
    public double Gap { get; init; } = 1e-4;

    /// <summary>Workers on the shared tree, from 1 to 256.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Seeds every random choice.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// Whether the seed also shuffles the LP's rows and columns, and each round's cuts. Plug-ins and results keep the
    /// model's own numbers for the columns.
    /// </summary>
    public bool Permute { get; init; }

    /// <summary>The mode of all families that are not off by default; null leaves each its own.</summary>
    public SeparationMode? Separation { get; init; }

    /// <summary>Strategy by family name. It overrides <see cref="Separation"/>.</summary>
    public IReadOnlyDictionary<string, FamilySettings> Families { get; init; } =
        new Dictionary<string, FamilySettings>();

    /// <summary>
    /// <c>hybrid</c> (the default), <c>most-violated</c>, <c>efficacy</c>, <c>random</c>, <c>look-ahead</c> or a
    /// plug-in's name.
    /// </summary>
    public string? Selection { get; init; }

    /// <summary>The most cuts that the selection takes in a round, over all families; null for no limit.</summary>
    public int? CutsPerRound { get; init; }

    /// <summary>
    /// In-out separation, from 0 for none to 0.99: a family's rows are sought this share of the way from the LP's point
    /// to the best solution. Only if none is violated there do those of the LP's point count.
    /// </summary>
    public double InOut { get; init; }

    /// <summary><c>reliability</c> (the default), <c>pseudocost</c> or a plug-in's name.</summary>
    public string? Branching { get; init; }

    /// <summary><c>plunge</c> (the default), <c>best-bound</c>, <c>depth-first</c> or a plug-in's name.</summary>
    public string? NodeSelection { get; init; }

    /// <summary>
    /// By default it depends on the LP's size, so fix it to compare strategies whose LPs differ in size.
    /// </summary>
    public LpMethod LpMethod { get; init; }

    /// <summary>A cut leaves the LP after this many solves without a dual value.</summary>
    public int RowAge { get; init; } = 10;

    /// <summary>A cut leaves the pool after this many scans without being violated.</summary>
    public int PoolAge { get; init; } = 80;

    /// <summary>A round that raises the bound by less than this share of it has tailed off.</summary>
    public double TailingOff { get; init; } = 1e-4;

    /// <summary>A node's cut loop ends after this many such rounds in a row.</summary>
    public int TailingRounds { get; init; } = 3;

    /// <summary>Heuristics and techniques to switch off, by name.</summary>
    public IReadOnlyList<string> Disabled { get; init; } = [];

    internal bool Uses(string technique) => !Disabled.Contains(technique);

    internal void CheckRanges(List<string> faults)
    {
        void Check(string name, double? value, double least, double most = double.MaxValue)
        {
            if (value is not { } number || (number >= least && number <= most))
                return;
            faults.Add(
                most == double.MaxValue
                    ? Invariant($"{name}: {number} must be a finite number of at least {least}")
                    : Invariant($"{name}: {number} must lie between {least} and {most}")
            );
        }
        Check("timeLimit", TimeLimit, 0);
        Check("stallLimit", StallLimit, 0);
        Check("nodeLimit", NodeLimit, 0);
        Check("workLimit", WorkLimit, 0);
        Check("memoryLimit", MemoryLimit, 1);
        Check("gap", Gap, 0, 1);
        Check("threads", Threads, 1, 256);
        Check("cutsPerRound", CutsPerRound, 1);
        Check("inOut", InOut, 0, 0.99);
        Check("rowAge", RowAge, 1);
        Check("poolAge", PoolAge, 0);
        Check("tailingOff", TailingOff, 0);
        Check("tailingRounds", TailingRounds, 1);
        if (Separation == SeparationMode.Off)
            faults.Add("separation: choose static, root or dynamic, and switch families off one by one");
        foreach (var (name, family) in Families)
        {
            Check($"family {name}: maxDepth", family.MaxDepth, 0);
            Check($"family {name}: frequency", family.Frequency, 1);
            Check($"family {name}: rootRounds", family.RootRounds, 0);
            Check($"family {name}: rounds", family.Rounds, 0);
            Check($"family {name}: cutsPerRound", family.CutsPerRound, 1);
            Check($"family {name}: minViolation", family.MinViolation, 0);
        }
    }
}
