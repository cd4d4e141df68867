using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Peers;

/// <summary>One contestant's run. The last three figures exist for crudecut only.</summary>
internal sealed record Lap(
    Answer Answer,
    double? SolveSeconds = null,
    double? SecondsToNearBest = null,
    double? PeakMegabytes = null
);

/// <summary>Runs contestants one at a time. Each lap is kept under a hash of its input, so a stopped race resumes and a stale lap is never used.</summary>
internal sealed partial class Race(string crudecut, string folder, double timeLimit)
{
    public const string Ours = "crudecut";
    public const double Gap = 1e-4;

    private readonly string build = Grid.Fingerprint(
        string.Concat(
            Directory
                .EnumerateFiles(Path.GetDirectoryName(crudecut)!, "*.dll")
                .Where(path => Path.GetFileName(path).StartsWith("BranchAndCut", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
                .Select(path => Grid.Fingerprint(File.ReadAllBytes(path)))
        )
    );

    private string Limit => Invariant($"{timeLimit}");

    /// <summary>The contestant is <see cref="Ours"/>, or a peer and a formulation, as in "highs:su".</summary>
    public Lap Run(string contestant, Reference reference)
    {
        AtomicFile.CreateFolder(folder);
        string model = Path.Combine(folder, "model.mps");
        if (contestant != Ours)
            Start(
                [crudecut, "export", reference.Path, "--formulation", contestant.Split(':')[1], "--output", model],
                mustSucceed: true
            );
        string input =
            Grid.Fingerprint(File.ReadAllBytes(contestant == Ours ? reference.Path : model))
            + (contestant == Ours ? build : "");
        string file = Path.Combine(folder, $"{reference.Name}_{contestant.Replace(':', '-')}_{Limit}_{input}.json");
        if (File.Exists(file))
            return JsonSerializer.Deserialize<Lap>(File.ReadAllText(file))!;
        var lap = contestant.Split(':')[0] switch
        {
            Ours => RunOurs(reference),
            "cbc" => new Lap(RunCbc(model)),
            var peer => new Lap(RunLibrary(peer, model)),
        };
        AtomicFile.WriteText(file, JsonSerializer.Serialize(lap));
        return lap;
    }

    [GeneratedRegex(@"^(Objective value|Lower bound):\s*(\S+)", RegexOptions.Multiline)]
    private static partial Regex CbcFigure();

    private ProcessOutcome Start(string[] command, bool mustSucceed = false)
    {
        var outcome = ChildProcess.Run(command, timeLimit + GridRunner.GraceSeconds, double.PositiveInfinity, default);
        // 130 is Ctrl-C, which must not be recorded as the contestant's failure.
        return outcome.ExitCode == 130 || (mustSucceed && outcome.ExitCode is not (0 or 4))
            ? throw new InvalidInputException($"{string.Join(' ', command)} failed: {outcome.Errors}")
            : outcome;
    }

    private Lap RunOurs(Reference reference)
    {
        var outcome = Start(
            [crudecut, "solve", reference.Path, "--json", "--quiet", "--time-limit", Limit],
            mustSucceed: true
        );
        var result = JsonNode.Parse(outcome.Output)!;
        if ((bool)result["interrupted"]!)
            throw new InvalidInputException("interrupted");
        double solveSeconds = (double)result["seconds"]!;
        var nearBest = result["timeline"]!
            .AsArray()
            .FirstOrDefault(point => (double?)point!["best"] <= 1.03 * reference.BestCost);
        return new(
            new(
                (string?)result["status"] == "optimal",
                (double?)result["objective"],
                (double?)result["bound"],
                outcome.Seconds
            ),
            solveSeconds,
            (double?)nearBest?["seconds"] + outcome.Seconds - solveSeconds,
            outcome.PeakMegabytes
        );
    }

    /// <summary>These two are timed from inside, so that they are not charged for starting .NET.</summary>
    private Answer RunLibrary(string peer, string model)
    {
        var outcome = Start([Environment.ProcessPath!, "--as", peer, "--time-limit", Limit, model]);
        return outcome.ExitCode == 0
            ? JsonSerializer.Deserialize<Answer>(outcome.Output)!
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
            CbcFigure().Matches(outcome.Output).LastOrDefault(match => match.Groups[1].Value == name) is { } found
                ? Answer.Finite(double.Parse(found.Groups[2].Value, CultureInfo.InvariantCulture))
                : null;
        return new(
            outcome.Output.Contains("Result - Optimal", StringComparison.Ordinal),
            Figure("Objective value"),
            Figure("Lower bound"),
            outcome.Seconds
        );
    }
}
