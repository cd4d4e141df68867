using BranchAndCut.Cli.Files;
using BranchAndCut.Cli.Options;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Experiments.Generation;

namespace BranchAndCut.Cli.Commands;

/// <summary>The commands that write instances.</summary>
internal static class FileCommands
{
    public const string Forms = "A .json or .xlsx file, or a folder for CSV tables.";

    /// <summary>For the commands that we suggest, so that they end by themselves.</summary>
    public const string StallFlag = "--stall-limit 10";

    public static Command Convert(Terminal terminal)
    {
        var command = new Command("convert", "Write an instance in another form, or on another grid.");
        var file = command.AddInstance();
        var output = command.AddOption<string>("--output", "FILE", Forms, required: true);
        var plugins = command.AddPlugins();
        var guard = command.AddForce(terminal);
        var hours = command.AddOption<string>(
            "--period-hours",
            "H",
            "Move the plant to periods of this length, rounding to the safe side."
        );
        command.SetAction(parsed =>
        {
            PluginLoader.Load(parsed.GetValue(plugins));
            Overwrites.CheckNotInput(parsed.GetRequiredValue(output), parsed.GetRequiredValue(file));
            InstanceForms.Rewrite(
                guard(parsed),
                parsed.GetRequiredValue(file),
                parsed.GetRequiredValue(output),
                instance => parsed.GetValue(hours) is { } text ? Regridded(terminal, instance, text) : instance,
                terminal.Warn
            );
            terminal.Note($"wrote {parsed.GetValue(output)}");
        });
        return command;
    }

    public static Command Init(Terminal terminal)
    {
        var file = new Argument<string?>("FILE")
        {
            Description = Forms + " [default: plant.json]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("init", "Write a commented example to start from.") { file };
        var output = command.AddOption<string>("--output", "FILE", "The same as FILE.");
        var kind = command.AddOption<string>(
            "--example",
            "example|refinery",
            "The paper's small plant, or a refinery in format 2 with dates [default: example]."
        );
        kind.AcceptOnlyFromAmong(Resources.Examples);
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(output) ?? parsed.GetValue(file) ?? "plant.json",
                example = Resources.Example(parsed.GetValue(kind) ?? "example");
            if (File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()))
                throw new InvalidInputException($"{path}: this exists already; choose another name");
            if (InstanceForms.ExtensionOf(path) == ".json")
                AtomicFile.WriteText(path, example);
            else
                InstanceForms.Save(
                    new OutputGuard(terminal, force: false),
                    path,
                    InstanceFile.Parse(example, "example"),
                    withNotes: true
                );
            terminal.Note($"wrote {path}; next: crudecut solve {path} {StallFlag} --output plan.html");
        });
        return command;
    }

    public static Command Schema(Terminal terminal)
    {
        var command = new Command("schema", "Print the JSON Schema of an instance, for editors.");
        command.SetAction(_ => terminal.Out.Write(InstanceSchema.ToJson()));
        return command;
    }

    public static Command Generate(Terminal terminal)
    {
        var command = new Command("generate", "Draw a random instance that is feasible by construction.");
        Option<int?> Count(string name, string help) => command.AddOption<int?>(name, "N", help);
        var (tanks, units, periods) = (
            Count("--charging-tanks", "[default: 3, or with --tiers 4 for each unit]"),
            Count(
                "--units",
                "Fewer than the charging tanks [default: half of them, or with --tiers a quarter, rounded up]."
            ),
            Count("--periods", "[default: 12]")
        );
        var (seed, storage, components) = (
            Count("--seed", "[default: 0]"),
            Count("--storage-tanks", "[default: as many as charging tanks]"),
            Count("--components", "[default: 1 or 2, by the seed]")
        );
        var full = command.AddOption<bool?>(
            "--fully-connected",
            "true|false",
            "Whether every charging tank can feed every unit [default: by the seed]."
        );
        var format = Count(
            "--format",
            "1 for a plant like the paper's; 2 for a refinery with parcels, settling, margins and dates [default: 1]."
        );
        format.AcceptOnlyFromAmong("1", "2");
        var tiers = Count(
            "--tiers",
            "1 to 4, for a format 2 plant that may use every rule. --storage-tanks then counts for each upper tier."
        );
        var recipes = command.AddOption<bool?>(
            "--recipes",
            "true|false",
            "With --tiers: whether the units run on exact shares of crudes [default: by the seed]."
        );
        var practice = command.AddOption<bool>(
            "--practice",
            null,
            "With --tiers: add costs and lots for operations, campaigns and specs on sending."
        );
        var tight = command.AddOption<bool>("--tight", null, "Tank sizes and feed rates that leave little room.");
        var output = command.AddOption<string>("--output", "FILE", Forms + " [default: JSON on stdout]");
        var guard = command.AddForce(terminal);
        var plugins = command.AddPlugins();
        command.SetAction(parsed =>
        {
            PluginLoader.Load(parsed.GetValue(plugins));
            bool hasTiers = parsed.GetValue(tiers) is not null;
            if (hasTiers && parsed.GetValue(format) == 1)
                throw new InvalidInputException("generate: --tiers: a plant with tiers is of format 2");
            int tankCount = parsed.GetValue(tanks) ?? (hasTiers ? 4 * (parsed.GetValue(units) ?? 2) : 3);
            Func<GeneratorOptions, (Instance, Schedule)> generate =
                hasTiers ? TieredGenerator.Generate
                : parsed.GetValue(format) == 2 ? RefineryGenerator.Generate
                : Generator.Generate;
            var (instance, _) = generate(
                new(
                    tankCount,
                    parsed.GetValue(units) ?? (hasTiers ? (tankCount + 3) / 4 : (tankCount + 1) / 2),
                    parsed.GetValue(periods) ?? 12,
                    parsed.GetValue(seed) ?? 0
                )
                {
                    StorageTanks = parsed.GetValue(storage),
                    Components = parsed.GetValue(components),
                    FullyConnected = parsed.GetValue(full),
                    Tight = parsed.GetValue(tight),
                    Tiers = parsed.GetValue(tiers),
                    Recipes = parsed.GetValue(recipes),
                    Practice = parsed.GetValue(practice),
                }
            );
            if (parsed.GetValue(output) is { } path)
                InstanceForms.Save(guard(parsed), path, instance);
            else
                terminal.Out.Write(InstanceFile.ToJson(instance));
        });
        return command;
    }

    private static Instance Regridded(Terminal terminal, Instance instance, string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double hours))
            throw new InvalidInputException($"--period-hours: '{text}' is not a number such as 8 or 0.5");
        return Regridding.ToPeriodHours(instance, hours, terminal.Warn);
    }
}
