using BranchAndCut.Crude.Files;
using BranchAndCut.Workbooks;

namespace BranchAndCut.Cli.Files;

/// <summary>
/// The outputs that are refused outright, as they are surely slips. All others pass the <see cref="OutputGuard"/>.
/// </summary>
internal static class Overwrites
{
    /// <summary>Refuses an output that would replace an input, or land among its tables.</summary>
    public static void CheckNotInput(string output, string input, string advice = "choose another name")
    {
        bool amongTables =
            InstanceForms.ExtensionOf(output) == ".csv"
            && Path.GetDirectoryName(FileIdentity.Resolve(output)) is { } folder
            && FileIdentity.AreSame(folder, input);
        if (amongTables || FileIdentity.AreSame(output, input))
            throw new InvalidInputException($"{output}: this is the input, or among its tables; {advice}");
    }

    /// <summary>A result may replace an earlier result, but an instance or a settings file only by force.</summary>
    public static void CheckResult(string output, string input, string? settingsFile)
    {
        const string Advice = "choose another name, or replace it with --force";
        CheckNotInput(output, input, Advice);
        if (HoldsInstance(output))
            throw new InvalidInputException($"{output}: this file holds an instance; {Advice}");
        if (settingsFile is not null && FileIdentity.AreSame(output, settingsFile) && !HasKey(output, "status"))
            throw new InvalidInputException($"{output}: this is the settings file; {Advice}");
    }

    public static void CheckTrace(string trace, IEnumerable<string?> inputs, IEnumerable<string> outputs)
    {
        foreach (string input in inputs.OfType<string>())
            CheckNotInput(trace, input);
        if (HoldsInstance(trace))
            throw new InvalidInputException($"{trace}: this file holds an instance; choose another name");
        if (outputs.Any(output => FileIdentity.AreSame(trace, output)))
            throw new InvalidInputException($"{trace}: two outputs go to this file; choose another name");
    }

    /// <summary>Judged by its look alone, so that an instance with faults is kept too.</summary>
    private static bool HoldsInstance(string path) =>
        File.Exists(path)
        && InstanceForms.ExtensionOf(path) switch
        {
            ".json" => HasKey(path, "chargingTanks") || HasKey(path, "storageTanks"),
            ".xlsx" or ".xlsm" => InstanceTables.IsInstanceWorkbook(path),
            ".csv" => InstanceTables.IsInstanceTable(FileIdentity.Resolve(path)),
            _ => Highs.ModelFile.IsModelPath(path),
        };

    private static bool HasKey(string path, string key) =>
        new FileInfo(FileIdentity.Resolve(path)) is { Exists: true, Length: <= TextFile.MaxBytes }
        && TextFile.Read(path).Contains($"\"{key}\"", StringComparison.OrdinalIgnoreCase);
}
