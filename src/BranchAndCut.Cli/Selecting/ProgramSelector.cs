using System.Text.Json;
using BranchAndCut.Cli.Files;
using BranchAndCut.Crude.Files;
using BranchAndCut.Cuts;

namespace BranchAndCut.Cli.Selecting;

/// <summary>Lets a program select the cuts. One serves all workers of a solve, a round at a time.</summary>
internal sealed class ProgramSelector(SelectorCommand command, double? timeLimit, Action<string> warn)
    : ICutSelector,
        IDisposable
{
    private const string Expected =
        """expected {"take": [INDEX, ...]} or {"try": [[INDEX, ...], ...]}, and all else on stderr""";
    private const int QuotedLength = 80;

    private readonly Lock gate = new();
    private LineProgram? program;
    private string? fault;

    public string Name => command.Name;

    /// <summary>Called early, the program loads while the model is built.</summary>
    public LineProgram Start() => program ??= new(command.Command, command.TimeoutUnder(timeLimit));

    public void Select(CutCandidates candidates)
    {
        int[] offered = [.. Enumerable.Range(0, candidates.Count).Where(candidates.HasRoomFor)];
        if (offered.Length == 0)
            return;
        string round = Describe(candidates, offered);
        lock (gate)
        {
            try
            {
                if (fault is null)
                    Converse(candidates, offered, round);
            }
            catch (Exception error) when (error is IOException or FormatException)
            {
                fault = Invariant(
                    $"selector '{Name}' ({command.Command}) failed at node {candidates.Node.NodeNumber}, round {candidates.Node.Round}: {error.Message}"
                );
                program?.Kill();
            }
            if (fault is not null)
                throw new InvalidInputException(fault);
        }
    }

    public void Dispose()
    {
        if (fault is null && program?.IsSilent() == true)
            warn($"selector '{Name}' still owed an answer when the run stopped");
        program?.Dispose();
    }

    private static string Describe(CutCandidates candidates, int[] offered) =>
        JsonOutput.Document(
            json =>
            {
                var (node, columns) = (candidates.Node, candidates.Node.Model.Columns);
                var used = new SortedSet<int>();
                json.WriteNumber("node", node.NodeNumber);
                json.WriteNumber("depth", node.Depth);
                json.WriteNumber("round", node.Round);
                json.WriteBoolean("neighbourhood", node.IsInNeighbourhood);
                json.Number("bound", candidates.TrialBound());
                json.Number("cutoff", node.Cutoff);
                json.Objects("cuts", offered, candidate =>
                {
                    var row = candidates.ToRow(candidate);
                    int[] own = [.. row.Terms.ToArray().Select(term => term.Column)];
                    used.UnionWith(own);
                    json.WriteString("family", row.Name);
                    json.Number("violation", candidates.Violation(candidate));
                    json.Number("efficacy", candidates.Efficacy(candidate));
                    json.WriteNumber("nonzeros", own.Length);
                    json.Number("density", (double)own.Length / columns.Count);
                    json.Number("objectiveParallelism", candidates.ObjectiveParallelism(candidate));
                    json.Number(
                        "integerShare",
                        own.Count(column => columns[column].IsInteger) / Math.Max(1.0, own.Length)
                    );
                    json.WriteBoolean("local", candidates.IsLocal(candidate));
                    LogLines.WriteRow(json, row, columns);
                });
                json.Object("point", used, _ =>
                {
                    foreach (int column in used)
                        json.Number(columns[column].Name, node.Point[column]);
                });
            },
            indented: false
        );

    /// <summary>JSON has no infinity, so null stands for it.</summary>
    private static string Describe(IEnumerable<double> bounds) =>
        $"{{\"bounds\":[{string.Join(',', bounds.Select(bound => double.IsFinite(bound) ? Invariant($"{bound}") : "null"))}]}}\n";

    /// <summary>The candidates that a list of places in the offer stands for.</summary>
    private static int[] Chosen(JsonElement list, int[] offered) =>
        list.ValueKind != JsonValueKind.Array
            ? throw new FormatException(Expected)
            :
            [
                .. list.EnumerateArray()
                    .Select(place =>
                        place.ValueKind == JsonValueKind.Number
                        && place.TryGetInt32(out int index)
                        && index >= 0
                        && index < offered.Length
                            ? offered[index]
                            : throw new FormatException(
                                Invariant(
                                    $"{Shortened(place.GetRawText())} is no index of a cut; they run from 0 to {offered.Length - 1}"
                                )
                            )
                    ),
            ];

    private static string Shortened(string text) =>
        text.Length <= QuotedLength ? text.TrimEnd() : text[..QuotedLength] + "...";

    /// <summary>Does what an answer says. Returns the reply to it, or null once it has chosen.</summary>
    private static string? Obey(JsonElement answer, CutCandidates candidates, int[] offered)
    {
        var fields = answer.ValueKind == JsonValueKind.Object ? answer.EnumerateObject().ToList() : [];
        if (fields is [{ Name: "try", Value: { ValueKind: JsonValueKind.Array } sets }])
            return Describe(sets.EnumerateArray().Select(set => candidates.TrialBound(Chosen(set, offered))));
        if (fields is not [{ Name: "take" } choice])
            throw new FormatException(Expected);
        foreach (int candidate in Chosen(choice.Value, offered))
            candidates.Take(candidate);
        return null;
    }

    private void Converse(CutCandidates candidates, int[] offered, string? line)
    {
        var running = Start();
        running.BeginRound();
        while (line is not null)
        {
            string answer = running.Ask(line, () => candidates.Node.ShouldStop);
            try
            {
                using var parsed = JsonDocument.Parse(answer);
                line = Obey(parsed.RootElement, candidates, offered);
            }
            catch (Exception error) when (error is JsonException or FormatException)
            {
                throw new FormatException(
                    $"it answered '{Shortened(answer)}': {(error is JsonException ? Expected : error.Message)}"
                );
            }
        }
    }
}
