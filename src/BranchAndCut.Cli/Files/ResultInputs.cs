using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Reports;
using BranchAndCut.Workbooks;

namespace BranchAndCut.Cli.Files;

/// <summary>Reads the schedule of a result in any form that we write.</summary>
internal static class ResultInputs
{
    public static Schedule Load(string path) => LoadWithObjective(path).Schedule;

    public static (Schedule Schedule, double? Objective) LoadWithObjective(string path) =>
        InstanceForms.ExtensionOf(path) is ".xlsx" or ".xlsm" or ".csv" or ".html"
            ? (LoadDocument(path), null)
            : ResultFile.Load(path);

    /// <summary>Kept apart, so that JSON alone does not load the workbook libraries.</summary>
    private static Schedule LoadDocument(string path) =>
        InstanceForms.ExtensionOf(path) switch
        {
            ".csv" => ResultReader.FromCsv(path),
            ".html" => ResultFile
                .Parse(
                    PlanReport.PlanIn(TextFile.Read(path))
                        ?? throw new InvalidInputException(
                            $"{path}: this page holds no schedule that can be read; use the result's .json, .xlsx or .csv"
                        ),
                    path
                )
                .Schedule,
            _ => ResultReader.FromWorkbook(path),
        };
}
