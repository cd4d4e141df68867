using System.CommandLine.Parsing;
using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Selecting;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Experiments.Grids;
using BranchAndCut.Highs;

namespace BranchAndCut.Cli.Options;

/// <summary>The arguments that define a grid.</summary>
internal sealed class GridOptions
{
    private readonly Argument<string[]> files = new("FILES")
    {
        Description = "Instances, general models, or folders of them. Leave them out to go on with the grid in DIR.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string[]> formulations,
        separations,
        variants,
        plugins;
    private readonly Option<string> seeds;
    private readonly SettingsOptions settings;
    private readonly SelectorOptions selectors;
    private readonly List<Option> defining;

    public GridOptions(Command command)
    {
        int others = command.Options.Count;
        command.Add(files);
        formulations = command.AddOption<string[]>(
            "--formulation",
            "orig,a2,su,strong",
            "One variant for each, crossed with --separation and --variant."
        );
        separations = command.AddOption<string[]>("--separation", "static,root,dynamic", "One variant for each.");
        variants = command.AddOption<string[]>(
            "--variant",
            "NAME=FLAGS",
            "A named variant: flags of solve in quotes, or a settings file. The first is the baseline. Repeatable."
        );
        seeds = command.AddOption<string>(
            "--seeds",
            "N|A,B,...",
            "How many seeds, counting from --seed, or a list [default: 1]."
        );
        settings = new SettingsOptions(command);
        plugins = command.AddPlugins();
        selectors = new SelectorOptions(command);
        defining = [.. command.Options.Skip(others)];
    }

    /// <summary>The grid that the arguments define, saved in the folder, or else the one saved there.</summary>
    public Grid Read(ParseResult parsed, string folder, Terminal terminal, OutputGuard guard)
    {
        string[] paths = [.. (parsed.GetValue(files) ?? []).SelectMany(Expand).Select(Path.GetFullPath).Distinct()],
            pluginPaths = [.. (parsed.GetValue(plugins) ?? []).Select(Path.GetFullPath)];
        if (paths.Length == 0)
        {
            if (defining.Find(option => parsed.GetResult(option) is OptionResult { Implicit: false }) is { } stray)
                throw new InvalidInputException($"{stray.Name}: this defines a grid, so name the instance files too");
            return Grid.Load(folder);
        }
        var common = settings.Read(parsed, new() { MemoryLimit = 2048 });
        var all = Variants(parsed, common);
        var programs = selectors.Read(parsed);
        List<Job> jobs = [.. paths.Select(path => new Job(path, pluginPaths, terminal) { Selectors = programs })];
        // A misspelt family should stop the grid now, not crash each of its runs.
        foreach (var variant in all)
            jobs[0].Solve(variant.Settings with { NodeLimit = 0 }, new(), default);
        var instances = jobs.Select(
            (job, index) =>
                new GridInstance(
                    jobs.Count(other => other.Name == job.Name) > 1 ? $"{job.Name}#{index + 1}" : job.Name,
                    paths[index],
                    job.Instance is { } instance
                        ? Grid.Fingerprint(InstanceFile.ToJson(instance))
                        : Grid.Fingerprint(TextFile.ReadBytes(paths[index])),
                    job.Instance?.ChargingTanks.Count ?? 0,
                    job.Instance?.Periods ?? 0,
                    job.Model?.Maximizes ?? false
                )
        );
        AtomicFile.CreateFolder(folder);
        var grid = new Grid(
            Path.GetFullPath(folder),
            [.. instances],
            all,
            Seeds(parsed.GetValue(seeds) ?? "1", common.Seed),
            pluginPaths
        )
        {
            Selectors = programs.Count == 0 ? null : ForGrid(programs),
        };
        // Once a folder holds a grid, the files of these names are its results.
        foreach (string name in Grid.IsIn(folder) ? [] : Grid.FileNames)
            guard.Keep(Path.Combine(folder, name));
        grid.Save();
        return grid;
    }

    /// <summary>A changed script gives new runs. Larger files, such as a model's weights, are not watched.</summary>
    private static GridSelectors ForGrid(List<SelectorCommand> programs)
    {
        var flags = SelectorOptions.FlagsOf(programs);
        var files = programs
            .SelectMany(program => CommandLineParser.SplitCommandLine(program.Command.Replace('\'', '"')))
            .Where(word => File.Exists(word) && new FileInfo(word).Length is > 0 and <= TextFile.MaxBytes)
            .Select(path => Grid.Fingerprint(TextFile.ReadBytes(path)));
        return new(flags, Environment.CurrentDirectory, Grid.Fingerprint(string.Join('\n', flags.Concat(files))));
    }

    private static IEnumerable<string> Expand(string path)
    {
        if (path.Length == 0 || path.StartsWith('-'))
            throw new InvalidInputException($"'{path}' is neither an option of compare nor a file");
        var inside = Directory.Exists(path)
            ? Directory
                .EnumerateFiles(path)
                .Where(file => !Workbooks.CsvFile.IsLeftover(file))
                .Where(file =>
                    InstanceForms.ExtensionOf(file) is ".json" or ".xlsx" or ".xlsm" || ModelFile.IsModelPath(file)
                )
                .ToList()
            : [];
        return inside.Count > 0 ? inside.Order(StringComparer.Ordinal) : [path];
    }

    /// <summary>Beside a work limit it only guards against a hang, at ten times what that work usually takes.</summary>
    private static CrudeSettings WithTimeLimit(CrudeSettings settings) =>
        settings with
        {
            TimeLimit = settings.TimeLimit ?? Math.Max(60, 10 * settings.WorkLimit / Budget.WorkASecond ?? 0),
        };

    private static List<int> Seeds(string text, int first)
    {
        List<int> numbers =
        [
            .. text.Split(',', StringSplitOptions.RemoveEmptyEntries)
                .Select(part =>
                    int.TryParse(part, CultureInfo.InvariantCulture, out int number)
                        ? number
                        : throw new InvalidInputException($"--seeds: '{part}' is not a whole number")
                ),
        ];
        if (text.Contains(',') && numbers.Count > 0)
            return [.. numbers.Distinct()];
        return numbers is [>= 1 and <= 10_000 and int count]
            ? [.. Enumerable.Range(0, count).Select(step => unchecked(first + step))]
            : throw new InvalidInputException($"--seeds: '{text}' must be a count from 1 to 10000, or a list");
    }

    private List<Variant> Variants(ParseResult parsed, CrudeSettings common)
    {
        IEnumerable<(string Name, string Flags)> Axis(Option<string[]> option) =>
            (parsed.GetValue(option) ?? [])
                .SelectMany(list => list.Split(','))
                .Select(word => (word, $"{option.Name} {word}"))
                .DefaultIfEmpty(("", ""));
        var named = (parsed.GetValue(variants) ?? [])
            .Select(text =>
                text.Split('=', 2) switch
                {
                    [{ Length: > 0 } name, var rest] => (
                        Name: name,
                        Flags: rest.Length == 0 || rest.TrimStart().StartsWith('-') ? rest : $"--settings \"{rest}\""
                    ),
                    _ => throw new InvalidInputException($"--variant: '{text}' must be NAME=FLAGS or NAME=FILE"),
                }
            )
            .DefaultIfEmpty((Name: "", Flags: ""));
        List<Variant> all =
        [
            .. from formulation in Axis(formulations)
            from separation in Axis(separations)
            from variant in named
            let name = string.Join(
                '-',
                new[] { formulation.Name, separation.Name, variant.Name }.Where(part => part.Length > 0)
            )
            select new Variant(
                name.Length > 0 ? name : "default",
                WithTimeLimit(
                    SettingsOptions.Parse(
                        variant.Flags,
                        SettingsOptions.Parse($"{formulation.Flags} {separation.Flags}", common)
                    )
                )
            ),
        ];
        return all.GroupBy(variant => variant.Name).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new InvalidInputException($"two variants are named '{twice.Key}'")
            : all;
    }
}
