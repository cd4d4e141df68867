using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BranchAndCut;
using BranchAndCut.Crude.Files;
using BranchAndCut.Experiments.Grids;

namespace Peers;

/// <summary>One contestant's run. The last three figures exist for crudecut only.</summary>
internal sealed record Lap(
    Answer Answer,
    double? SolveSeconds = null,
    double? PeakMegabytes = null,
    double? RootGapClosed = null
);

/// <summary>
/// Runs contestants one at a time. Each lap is kept under a hash of its input, so a stopped race resumes and a
/// stale lap is never used.
/// </summary>
/// <param name="crudecut">This build.</param>
/// <param name="released">The build of the last release.</param>
/// <param name="folder">Where laps are kept.</param>
/// <param name="timeLimit">Seconds for each lap.</param>
/// <param name="mixesTruly">Whether crudecut solves under true mixing.</param>
internal sealed partial class Race(string crudecut, string released, string folder, double timeLimit, bool mixesTruly)
{
    public const string Ours = "crudecut",
        Released = "released",
        Bilinear = "exact";
    public const double Gap = 1e-4;

    private string Limit => Invariant($"{timeLimit}");

    /// <summary>
    /// The contestant is <see cref="Ours"/>, <see cref="Released"/>, or a peer and a formulation, as in "highs:su".
    /// </summary>
    public Lap Run(string contestant, Reference reference)
    {
        AtomicFile.CreateFolder(folder);
        string? program =
            contestant == Ours ? crudecut
            : contestant == Released ? released
            : null;
        string model = Path.Combine(folder, Invariant($"model-{Environment.ProcessId}.mps"));
        if (program is null)
            Start(
                [crudecut, "export", reference.Path, "--output", model, .. ExportFlags(contestant.Split(':')[1])],
                mustSucceed: true
            );
        string input =
            Grid.Fingerprint(File.ReadAllBytes(program is null ? model : reference.Path))
            + (program is null ? "" : BuildOf(program) + (mixesTruly ? "x" : ""));
        string file = Path.Combine(folder, $"{reference.Name}_{contestant.Replace(':', '-')}_{Limit}_{input}.json");
        var lap =
            File.Exists(file) ? JsonSerializer.Deserialize<Lap>(File.ReadAllText(file))!
            : program is not null ? RunOurs(program, reference)
            : new Lap(contestant.Split(':')[0] is not "cbc" and var peer ? RunLibrary(peer, model) : RunCbc(model));
        AtomicFile.WriteText(file, JsonSerializer.Serialize(lap));
        File.Delete(model);
        return lap;
    }

    private static string[] ExportFlags(string formulation) =>
        formulation == Bilinear ? ["--blending", "exact"] : ["--formulation", formulation];

    private static string BuildOf(string program) =>
        Grid.Fingerprint(
            string.Concat(
                Directory
                    .EnumerateFiles(Path.GetDirectoryName(program)!, "BranchAndCut*.dll")
                    .Order(StringComparer.Ordinal)
                    .Select(path => Grid.Fingerprint(File.ReadAllBytes(path)))
            )
        );

    [GeneratedRegex(@"^(Objective value|Lower bound):\s*(\S+)", RegexOptions.Multiline)]
    private static partial Regex CbcFigure();

    [GeneratedRegex(
        @"(?:solution of (?<best>\S+)|(?<best>\S+) best solution, best possible (?<bound>\S+)).*\((?<seconds>[\d.]+) seconds\)"
    )]
    private static partial Regex CbcProgress();

    private static double? Parsed(Group? figure) =>
        double.TryParse(figure?.Value, CultureInfo.InvariantCulture, out double value) ? Answer.Finite(value) : null;

    private ProcessOutcome Start(string[] command, bool mustSucceed = false)
    {
        var outcome = ChildProcess.Run(command, timeLimit + GridRunner.GraceSeconds, double.PositiveInfinity, default);
        // 130 is Ctrl-C, which must not be recorded as the contestant's failure.
        return outcome.ExitCode == 130 || (mustSucceed && outcome.ExitCode is not (0 or 4))
            ? throw new InvalidInputException($"{string.Join(' ', command)} failed: {outcome.Errors}")
            : outcome;
    }

    private Lap RunOurs(string program, Reference reference)
    {
        var outcome = Start(
            [
                program,
                "solve",
                reference.Path,
                "--json",
                "--quiet",
                "--time-limit",
                Limit,
                .. mixesTruly ? ExportFlags(Bilinear) : [],
            ],
            mustSucceed: true
        );
        var result = JsonNode.Parse(outcome.Output)!;
        if ((bool)result["interrupted"]!)
            throw new InvalidInputException("interrupted");
        double solveSeconds = (double)result["seconds"]!;
        double? first = (double?)result["firstBound"],
            open = (reference.LowerBound + reference.BestCost) / 2 - first;
        var progress = result["timeline"]!
            .AsArray()
            .Select(point =>
                (
                    (double)point!["seconds"]! + outcome.Seconds - solveSeconds,
                    (double?)point["best"],
                    (double?)point["bound"]
                )
            );
        return new(
            new Answer(
                (string?)result["status"] == "optimal",
                (double?)result["objective"],
                (double?)result["bound"],
                outcome.Seconds
            ).WithProgress(progress),
            solveSeconds,
            outcome.PeakMegabytes,
            open > 0 ? Math.Min(1, ((double?)result["rootBound"] - first) / open ?? 0) : null
        );
    }

    /// <summary>These two are timed from inside, so that they are not charged for starting .NET.</summary>
    private Answer RunLibrary(string peer, string model)
    {
        var outcome = Start([Environment.ProcessPath!, "--as", peer, "--time-limit", Limit, model]);
        return outcome.ExitCode == 0
            ? JsonSerializer.Deserialize<Answer>(
                Array.FindLast(outcome.Output.Split('\n'), line => line.StartsWith('{'))!
            )!
            : new(false, null, null, timeLimit);
    }

    private Answer RunCbc(string model)
    {
        var outcome = Start([
            "cbc",
            model,
            "-timeMode",
            "elapsed",
            "-seconds",
            Limit,
            "-ratioGap",
            Invariant($"{Gap}"),
            "-solve",
        ]);
        double? Figure(string name) =>
            Parsed(
                CbcFigure().Matches(outcome.Output).LastOrDefault(match => match.Groups[1].Value == name)?.Groups[2]
            );
        return new Answer(
            outcome.Output.Contains("Result - Optimal", StringComparison.Ordinal),
            Figure("Objective value"),
            Figure("Lower bound"),
            outcome.Seconds
        ).WithProgress(
            CbcProgress()
                .Matches(outcome.Output)
                .Select(line =>
                    (Parsed(line.Groups["seconds"]) ?? 0, Parsed(line.Groups["best"]), Parsed(line.Groups["bound"]))
                )
        );
    }
}
