using BranchAndCut.Crude.Files;
using BranchAndCut.Experiments.Analysis;

namespace Peers;

/// <summary>Runs every lap of a race, and prints how each contestant did.</summary>
internal static class Standings
{
    /// <summary>Returns whether no answer contradicts its reference.</summary>
    public static bool Compete(
        Race race,
        string[] contestants,
        List<Reference> references,
        double limit,
        bool mixesTruly
    )
    {
        var laps = contestants.ToDictionary(contestant => contestant, _ => new List<Lap>());
        var wrong = new List<string>();
        foreach (var reference in references)
        {
            foreach (string contestant in contestants)
            {
                var lap = race.Run(contestant, reference);
                var answer = lap.Answer;
                laps[contestant].Add(lap);
                string[] cells =
                [
                    reference.Name.PadRight(16),
                    contestant.PadRight(12),
                    Invariant($"{answer.Seconds:0.00} s").PadLeft(8),
                    answer.Proved ? "proved" : "open  ",
                    Table.Show(answer.Objective).PadLeft(10),
                    Table.Show(answer.Bound).PadLeft(10),
                    $" first {Time(answer.SecondsToFirst)}, 1% {Time(answer.SecondsToNear)},",
                    Invariant($"gap {answer.Gap:0.00%}"),
                ];
                Console.Error.WriteLine(string.Join(' ', cells));
                // A linear model may well be cheaper than the best schedule under true mixing.
                bool isRelaxed = mixesTruly && contestant.Split(':') is [_, not Race.Bilinear];
                if ((isRelaxed ? reference with { LowerBound = null } : reference).Contradicts(answer))
                    wrong.Add($"{contestant} on {reference.Name} contradicts the reference: {answer}");
            }
        }
        Console.Write(TableOf(laps, limit).ToText());
        Console.WriteLine(
            "Times are geometric means in seconds, with the limit for what was not reached. The gap is a plain mean, with 100% for no solution."
        );
        foreach (var (name, own) in laps.Where(pair => pair.Value[0].PeakMegabytes is not null))
            Console.WriteLine(
                Invariant(
                    $"{name}: peak memory {own.Max(lap => lap.PeakMegabytes):0} MB; its root closes {own.Average(lap => lap.RootGapClosed):0%} of the first LP's gap"
                )
            );
        wrong.ForEach(line => Console.WriteLine("WRONG: " + line));
        return wrong.Count == 0;
    }

    private static string Time(double? seconds) => seconds is null ? "never" : Invariant($"{seconds:0.0} s");

    private static Table TableOf(Dictionary<string, List<Lap>> laps, double limit)
    {
        double Mean(string contestant, double shift, Func<Lap, double?> time) =>
            Means.ShiftedGeometric(laps[contestant].Select(lap => Math.Min(limit, time(lap) ?? limit)), shift)!.Value;
        double Whole(string contestant) => Mean(contestant, 1, lap => lap.Answer.Proved ? lap.Answer.Seconds : null);
        double Inner(string contestant) =>
            Mean(contestant, 0, lap => lap.Answer.Proved ? lap.SolveSeconds ?? lap.Answer.Seconds : null);
        var table = new Table(
            "",
            [
                "solver",
                $"proved of {laps[Race.Ours].Count}",
                "process, shift 1",
                "ratio",
                "solve",
                "ratio",
                "to first",
                "to 1%",
                "gap %",
            ]
        );
        foreach (var (name, own) in laps)
            table.Add(
                name,
                own.Count(lap => lap.Answer.Proved),
                Math.Round(Whole(name), 2),
                Math.Round(Whole(name) / Whole(Race.Ours), 2),
                Math.Round(Inner(name), 3),
                Math.Round(Inner(name) / Inner(Race.Ours), 2),
                Math.Round(Mean(name, 0, lap => lap.Answer.SecondsToFirst), 2),
                Math.Round(Mean(name, 0, lap => lap.Answer.SecondsToNear), 2),
                Math.Round(100 * own.Average(lap => lap.Answer.Gap), 2)
            );
        return table;
    }
}
