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
        if (IsTables(path))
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

    /// <summary>Writes a changed copy of a plant, with the remarks that stood beside it.</summary>
    public static void Rewrite(
        OutputGuard guard,
        string input,
        string output,
        Func<Instance, Instance> change,
        Action<string> warn
    )
    {
        if (IsTables(input))
        {
            var sheets = InstanceTables.SheetsAt(input);
            Save(guard, output, change(InstanceTables.Read(sheets, input, warn)), remarks: new Remarks(sheets, warn));
            return;
        }
        Save(guard, output, change(Load(input, warn)));
        // A pipe has no length, and cannot be read twice.
        if (
            new FileInfo(FileIdentity.Resolve(input)) is { Exists: true, Length: > 0 }
            && JsonInput.HasComments(TextFile.Read(input))
        )
            warn($"the comments in {input} are not carried over");
    }

    public static void Save(
        OutputGuard guard,
        string path,
        Instance instance,
        bool withNotes = false,
        Remarks? remarks = null
    )
    {
        List<Table> Tables(bool keepsHelp) =>
            InstanceTables.Of(instance, withNotes) is var tables && remarks is null
                ? tables
                : remarks.AddTo(tables, keepsHelp);
        switch (Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? "" : ExtensionOf(path))
        {
            case ".json":
                guard.WriteText(path, InstanceFile.ToJson(instance));
                remarks?.WarnOfAll(path);
                break;
            case ".xlsx":
                guard.Write(path, stream => InstanceTables.WriteWorkbook(stream, Tables(keepsHelp: true)));
                break;
            case "" or ".csv":
                SaveFolder(guard, path, Tables(keepsHelp: false));
                break;
            default:
                throw new InvalidInputException(
                    $"{path}: an instance is written as .json, as .xlsx, or as a folder of CSV tables (a name with no ending, or ending in /)"
                );
        }
    }

    private static bool IsTables(string path) => Directory.Exists(path) || ExtensionOf(path) is ".xlsx" or ".xlsm";

    private static Instance LoadTables(string path, Action<string> warn) =>
        InstanceTables.Read(InstanceTables.SheetsAt(path), path, warn);

    private static void SaveFolder(OutputGuard guard, string folder, List<Table> tables)
    {
        AtomicFile.CreateFolder(folder);
        // A table of the old plant would be read as part of the new one.
        foreach (string file in CsvFile.FilesIn(folder))
        {
            if (
                InstanceTables.IsTableName(Path.GetFileNameWithoutExtension(file))
                && !tables.Exists(table => table.Title + ".csv" == Path.GetFileName(file))
            )
                guard.Remove(file);
        }
        foreach (var table in tables)
            guard.Write(Path.Combine(folder, table.Title + ".csv"), stream => CsvFile.Write(stream, table));
    }
}
