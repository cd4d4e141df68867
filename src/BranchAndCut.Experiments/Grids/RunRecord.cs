using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Search;
using BranchAndCut.Statistics;

namespace BranchAndCut.Experiments.Grids;

/// <summary>What a finished run's file says.</summary>
internal sealed record RunRecord(
    Run Run,
    string Status,
    string? Crash,
    double ProcessSeconds,
    double PeakMegabytes,
    SearchResult Search
)
{
    public const int Format = 1;
    public const string Crashed = "crashed";

    /// <summary>
    /// The blending that the run used. Settings that leave it unset leave it to the instance's format.
    /// </summary>
    public Blending Blending { get; init; }

    public bool IsSolved => Status is "optimal" or "infeasible" or "unbounded";

    /// <summary>The time in the LPs of the model's own tree. Runs of earlier releases have none.</summary>
    public double? LpSeconds { get; init; }

    /// <summary>
    /// The solver's time. A run that proved nothing is charged its time limit, unless another limit ended it.
    /// </summary>
    public double ChargedSeconds =>
        IsSolved || MetAnotherLimit ? Search.Seconds : Run.Variant.Settings.TimeLimit ?? ProcessSeconds;

    private bool MetAnotherLimit =>
        Crash is null
        && Run.Variant.Settings is var limits
        && (Search.Nodes >= limits.NodeLimit || Search.Work >= limits.WorkLimit || Search.Seconds >= limits.StallLimit);

    public double SeparationSeconds => Search.Families.Sum(family => family.Seconds);

    /// <summary>
    /// The gap integrated over time, in seconds. It counts as 1 while there is no solution, and never as more.
    /// </summary>
    public double PrimalDualIntegral
    {
        get
        {
            double sum = 0,
                since = 0,
                gap = 1;
            foreach (var point in Search.Timeline)
            {
                sum += gap * (point.Seconds - since);
                since = point.Seconds;
                gap = Math.Min(1, point.Gap ?? 1);
            }
            return IsSolved ? sum : sum + gap * Math.Max(0, ChargedSeconds - since);
        }
    }

    public static RunRecord Load(Run run) => VersionedFile.Read(run.Path, Format, (top, _) =>
        {
            string? crash = top.OptionalText("crash");
            var result = crash is null ? top.OptionalObject("result") : null;
            var search = result is null
                ? new()
                : new SearchResult
                {
                    Objective = result.OptionalNumber("objective"),
                    Bound = result.OptionalNumber("bound"),
                    FirstBound = result.OptionalNumber("firstBound"),
                    RootBound = result.OptionalNumber("rootBound"),
                    Nodes = (long)result.Number("nodes"),
                    LpIterations = (long)result.Number("lpIterations"),
                    Work = result.OptionalNumber("work") ?? 0,
                    MeanLpRows = result.Number("meanLpRows"),
                    Seconds = result.Number("seconds"),
                    Families = result.Objects("families", family => new FamilyStatistics(
                        family.Text("name"),
                        family.OptionalChoice<SeparationMode>("mode") ?? default,
                        (long)family.Number("calls"),
                        (long)family.Number("found"),
                        (long)family.Number("added"),
                        family.Number("seconds")
                    )
                    {
                        Cuts = TotalsOf(family),
                    }),
                    RootRounds = result.Objects("rootRounds", round => new RootRound(
                        round.OptionalNumber("bound") ?? 0,
                        round.Map("gains", (gains, name) => gains.Number(name))
                    )),
                    Timeline = result.Objects("timeline", point => new SearchProgress(
                        point.Number("seconds"),
                        point.OptionalNumber("bound"),
                        point.OptionalNumber("best"),
                        0,
                        0
                    )),
                };
            return new RunRecord(
                run,
                result?.Text("status") ?? Crashed,
                crash,
                top.Number("processSeconds"),
                top.Number("peakMegabytes"),
                search
            )
            {
                LpSeconds = result?.OptionalNumber("lpSeconds"),
                Blending = result?.OptionalObject("settings")?.OptionalChoice<Blending>("blending") ?? Blending.Linear,
            };
        });

    /// <summary>Runs of earlier releases have none.</summary>
    private static CutTotals TotalsOf(FieldReader family)
    {
        long Count(string name) => (long)(family.OptionalNumber(name) ?? 0);
        return new(
            Count("selected"),
            family.OptionalNumber("efficacySum") ?? 0,
            Count("nonzeros"),
            Count("solves"),
            Count("tightSolves")
        );
    }
}
