using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Highs;
using BranchAndCut.Workbooks;

namespace BranchAndCut.Cli.Files;

/// <summary>
/// Picks an instance's form by its path. The workbook libraries load only when a method that needs them runs.
/// </summary>
internal static class InstanceForms
{
    public static string ExtensionOf(string path) =>
        Path.GetExtension(Path.TrimEndingDirectorySeparator(path)).ToLowerInvariant();

    public static Instance Load(string path, Action<string> warn)
    {
        if (Directory.Exists(path) || ExtensionOf(path) is ".xlsx" or ".xlsm")
            return LoadTables(path, warn);
        if (ModelFile.IsModelPath(path))
            throw new InvalidInputException($"{path}: this command needs a crude instance, not a general model");
        return ExtensionOf(path) switch
        {
            ".csv" => throw new InvalidInputException(
                $"{path}: an instance is several CSV tables; name the folder that holds them"
            ),
            ".xls" or ".ods" or ".xlsb" => throw new InvalidInputException($"{path}: save the workbook as .xlsx"),
            _ => InstanceFile.Parse(TextFile.Read(path), path, warn),
        };
    }

    public static void Save(string path, Instance instance, bool withNotes = false)
    {
        string extension = Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? "" : ExtensionOf(path);
        if (extension == ".json")
            AtomicFile.WriteText(path, InstanceFile.ToJson(instance));
        else if (extension == ".xlsx")
            InstanceTables.SaveWorkbook(path, instance, withNotes);
        else if (extension is "" or ".csv")
            InstanceTables.SaveFolder(path, instance, withNotes);
        else
            throw new InvalidInputException(
                $"{path}: an instance is written as .json, as .xlsx, or as a folder of CSV tables (a name with no ending, or ending in /)"
            );
    }

    private static Instance LoadTables(string path, Action<string> warn) =>
        Directory.Exists(path) ? InstanceTables.LoadFolder(path, warn) : InstanceTables.LoadWorkbook(path, warn);
}
