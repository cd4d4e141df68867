using BranchAndCut.Cli.Selecting;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Reports;
using BranchAndCut.Workbooks;

namespace BranchAndCut.Cli.Files;

/// <summary>Writes a result in the form that a path's ending names.</summary>
internal static class ResultOutputs
{
    public static void Check(string path, Job job)
    {
        string extension = InstanceForms.ExtensionOf(path);
        if (extension is not (".json" or ".xlsx" or ".csv" or ".html"))
            throw new InvalidInputException($"{path}: a result is written as .json, .xlsx, .csv or .html");
        if (extension == ".html" && job.Instance is null)
            throw new InvalidInputException(
                $"{path}: the report needs a crude instance; write a general model's result as .json, .xlsx or .csv"
            );

        AtomicFile.CheckWritable(path);
    }

    public static string ToJson(
        Outcome outcome,
        string[] plugins,
        IReadOnlyList<SelectorCommand> selectors,
        bool withProfile,
        bool interrupted
    ) =>
        JsonOutput.Document(json =>
        {
            if (outcome.Crude is { } crude)
                ResultFile.WriteFields(json, crude);
            else
                ResultFile.WriteFields(json, outcome.Name, outcome.Model!, outcome.Search, outcome.Settings);
            json.Texts("plugins", plugins);
            if (selectors.Count > 0)
                json.Texts("selectors", selectors.Select(selector => $"{selector.Name}={selector.Command}"));
            json.WriteBoolean("interrupted", interrupted);
            if (!withProfile)
                return;
            json.Objects("profile", outcome.Search.Profile, entry =>
            {
                json.WriteString("name", entry.Name);
                json.Number("seconds", entry.Seconds);
                json.WriteNumber("calls", entry.Calls);
                json.WriteNumber("pivots", entry.Pivots);
                json.WriteNumber("allocatedBytes", entry.AllocatedBytes);
            });
            json.Objects("moves", outcome.Crude?.Moves ?? [], move =>
            {
                json.WriteString("name", move.Name);
                json.WriteNumber("tries", move.Tries);
                json.WriteNumber("accepts", move.Accepts);
                json.Number("gain", move.Gain);
            });
        });

    public static void Write(OutputGuard guard, string path, Outcome outcome, Func<string> json)
    {
        if (InstanceForms.ExtensionOf(path) == ".json")
            guard.WriteText(path, json());
        else
            WriteDocument(guard, path, outcome);
    }

    public static Table Values(Outcome outcome) =>
        new("Values", ["column", "value"])
        {
            Rows =
            [
                .. (outcome.Search.Solution ?? []).Select(
                    (value, column) => new object?[] { outcome.Model!.Columns[column].Name, value }
                ),
            ],
        };

    private static void WriteDocument(OutputGuard guard, string path, Outcome outcome)
    {
        string extension = InstanceForms.ExtensionOf(path);
        if (extension == ".html")
            guard.WriteText(path, PlanReport.ToHtml(outcome.Crude!));
        else if (extension == ".xlsx")
            guard.Write(path, stream =>
                WorkbookFile.Write(stream, outcome.Crude is { } crude ? ResultTables.Sheets(crude) : [Values(outcome)])
            );
        else
            guard.Write(path, stream =>
                CsvFile.Write(stream, outcome.Crude is { } crude ? ResultTables.Flat(crude) : Values(outcome))
            );
    }
}
