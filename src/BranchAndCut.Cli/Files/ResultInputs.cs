using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.ModelFiles;
using BranchAndCut.Modeling;
using BranchAndCut.Reports;
using BranchAndCut.Workbooks;

namespace BranchAndCut.Cli.Files;

/// <summary>Reads the schedule of a result in any form that we write.</summary>
internal static class ResultInputs
{
    public static Schedule Load(string path) => LoadWithObjective(path).Schedule;

    /// <summary>Also reads another solver's solution of the model that these settings export.</summary>
    public static Schedule Load(string path, Instance instance, CrudeSettings settings) =>
        SolutionText.IsSolutionPath(path) ? ExportedSolution.Load(path, instance, settings) : Load(path);

    public static double[] LoadValues(string path, Model model) =>
        SolutionText.IsSolutionPath(path)
            ? PrintedSolution.Unrounded(model, SolutionText.Read(TextFile.Read(path), path, model))
            : ResultFile.LoadValues(path, model);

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
