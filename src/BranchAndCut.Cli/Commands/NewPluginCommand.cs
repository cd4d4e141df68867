using System.Security;
using System.Text.RegularExpressions;
using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Cli.Commands;

/// <summary>
/// Writes a plug-in project with its tests. It refers to this program's own assemblies, so it needs no package of
/// ours.
/// </summary>
internal static partial class NewPluginCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("new-plugin", "Write a working separator project, with tests, into a new folder.");
        var folder = command.AddFile("The folder. Its name becomes the project's.", "DIR");
        command.SetAction(parsed =>
        {
            string given = parsed.GetRequiredValue(folder),
                path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(given.Length > 0 ? given : ".")),
                name = NameOf(Path.GetFileName(path));
            if (File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()))
                throw new InvalidInputException($"{given}: this exists already; choose a new or empty folder");
            (string Resource, string File)[] files =
            [
                ("solution.xml", $"{name}.slnx"),
                ("props.xml", "Directory.Build.props"),
                ("plugin.xml", $"{name}/{name}.csproj"),
                ("WindowSeparator.cs", $"{name}/WindowSeparator.cs"),
                ("tests.xml", "Tests/Tests.csproj"),
                ("tests.txt", "Tests/SeparatorTests.cs"),
            ];
            foreach (var (resource, file) in files)
            {
                AtomicFile.CreateFolder(Path.GetDirectoryName(Path.Combine(path, file))!);
                AtomicFile.WriteText(
                    Path.Combine(path, file),
                    Resources
                        .Text(resource)
                        .Replace("WindowCuts", name)
                        .Replace("CRUDECUT_FOLDER", SecurityElement.Escape(AppContext.BaseDirectory))
                );
            }
            terminal.Note(
                $"wrote {given}; next: dotnet test {given}, then edit {Path.Combine(given, name, "WindowSeparator.cs")}"
            );
        });
        return command;
    }

    /// <summary>A folder's name as a namespace: my-cuts gives MyCuts.</summary>
    private static string NameOf(string folder)
    {
        string name = string.Concat(
            Word().Matches(folder).Select(word => char.ToUpperInvariant(word.Value[0]) + word.Value[1..])
        );
        return name.ToUpperInvariant() is "" or "TESTS" or "SYSTEM" or "CRUDECUT" or "BRANCHANDCUT" ? "MyCuts" : name;
    }

    [GeneratedRegex("[A-Za-z][A-Za-z0-9]*")]
    private static partial Regex Word();
}
