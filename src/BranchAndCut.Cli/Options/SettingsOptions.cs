using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Results;

namespace BranchAndCut.Cli.Options;

/// <summary>The flags that mirror a settings file. Each is read as the field of the same name.</summary>
internal sealed class SettingsOptions
{
    private static readonly (string Flag, string Value, string Help)[] Flags =
    [
        ("formulation", "orig|a2|su|strong", "The model [default: strong]."),
        ("separation", "static|root|dynamic", "When rows enter the LP [default: each family's own mode]."),
        (
            "blending",
            "linear|exact",
            "exact returns only schedules that are on spec under true mixing [default: linear in format 1, exact in format 2]."
        ),
        ("time-limit", "SECONDS", "Stop after this time."),
        ("stall-limit", "SECONDS", "Stop after this time with no clearly better solution."),
        ("node-limit", "N", "Stop after this many nodes."),
        ("work-limit", "W", "Stop after this much counted work, which repeats exactly. A second holds 10 to 20."),
        ("memory-limit", "MB", "Near this much memory, search depth-first."),
        ("gap", "G", "The relative gap that counts as optimal [default: 1e-4]."),
        ("threads", "N", "Workers on the tree [default: 1]."),
        ("seed", "N", "Seeds every random choice [default: 0]."),
        ("selection", "RULE", "hybrid, most-violated, efficacy, random, look-ahead or a plug-in [default: hybrid]."),
        ("cuts-per-round", "N", "The most cuts selected in a round, over all families."),
        ("in-out", "SHARE", "Separate this share of the way from the LP's point to the best solution [default: 0]."),
        ("branching", "RULE", "reliability, pseudocost or a plug-in [default: reliability]."),
        ("node-selection", "RULE", "plunge, best-bound, depth-first or a plug-in [default: plunge]."),
        ("lp-method", "auto|simplex|interior", "How an LP is solved after many new rows [default: auto, by its size]."),
        ("row-age", "N", "Idle solves after which a cut leaves the LP."),
        ("pool-age", "N", "Idle scans after which a cut leaves the pool."),
        ("tailing-off", "SHARE", "A round that lifts the bound by less has tailed off."),
        ("tailing-rounds", "N", "Tailed-off rounds in a row that end a cut loop."),
    ];

    private static readonly (string Flag, string Value, string Help)[] ReplanningFlags =
    [
        ("freeze-until", "T", "Keep periods 1 to T of --start as they are."),
        ("change-cost", "C", "Charge C for each line and period that is open in --start and shut now, or the reverse."),
    ];

    private readonly List<Option<string>> plain = [];
    private readonly Option<bool> permute = new("--permute")
    {
        Description = "Shuffle the LP's rows and columns by the seed.",
        Arity = ArgumentArity.Zero,
    };
    private readonly Option<string[]> margins = new("--spec-margin")
    {
        HelpName = "COMPONENT=VALUE",
        Description = "Keep new blends this far inside every spec on a component. Repeatable.",
    };
    private readonly Option<string[]> families = new("--family")
    {
        HelpName = "NAME=MODE[,KEY=VALUE...]",
        Description =
            "One family's mode (off, static, root, dynamic) and max-depth, frequency, root-rounds, rounds, cuts-per-round, min-violation. Repeatable.",
    };

    private readonly Option<string[]> disabled = new("--disable")
    {
        HelpName = "NAME",
        Description = "Switch off a heuristic or technique. Repeatable.",
    };
    private readonly Option<string> file = new("--settings")
    {
        HelpName = "FILE",
        Description = "A settings file, or a result whose settings to replay. Flags override it.",
    };

    /// <summary>Adds the flags to a command, but for those that it defines itself.</summary>
    public SettingsOptions(Command command, bool replans = false)
    {
        foreach (var (flag, value, help) in replans ? [.. ReplanningFlags, .. Flags] : Flags)
        {
            if (command.Options.Any(option => option.Name == "--" + flag))
                continue;
            plain.Add(new Option<string>("--" + flag) { HelpName = value, Description = help });
            command.Add(plain[^1]);
        }
        command.Add(permute);
        command.Add(margins);
        command.Add(families);
        command.Add(disabled);
        command.Add(file);
    }

    /// <summary>Settings from flags in one string.</summary>
    public static CrudeSettings Parse(string flags, CrudeSettings baseline)
    {
        var command = new Command("settings");
        var options = new SettingsOptions(command);
        var parsed = command.Parse(flags);
        return parsed.Errors.Count == 0
            ? options.Read(parsed, baseline)
            : throw new InvalidInputException([.. parsed.Errors.Select(error => $"'{flags}': {error.Message}")]);
    }

    public string? FileOf(ParseResult parsed) => parsed.GetValue(file);

    public CrudeSettings Read(ParseResult parsed, CrudeSettings? baseline = null)
    {
        baseline ??= new();
        if (parsed.GetValue(file) is { } path)
            baseline = SettingsFile.Load(path, baseline);
        var fields = new InputFields();
        foreach (var option in plain)
        {
            if (parsed.GetValue(option) is { } value)
                fields.Add(new(CamelCase(option.Name[2..]), new InputNode(option.Name, value)));
        }
        var names = new InputList();
        foreach (string list in parsed.GetValue(disabled) ?? [])
            names.AddRange(list.Split(',').Select(name => new InputNode("--disable", name)));
        fields.Add(new("disable", new InputNode("--disable", names)));
        var byComponent = new InputFields();
        foreach (string flag in parsed.GetValue(margins) ?? [])
            byComponent.Add(
                flag.LastIndexOf('=') is > 0 and int mark
                    ? new(flag[..mark], new InputNode(margins.Name, flag[(mark + 1)..]))
                    : throw new InvalidInputException(
                        $"{margins.Name} {flag}: expected COMPONENT=VALUE, such as sulfur=0.02"
                    )
            );
        fields.Add(new("specMargins", new InputNode(margins.Name, byComponent)));
        var settings = Apply(fields, parsed.GetValue(permute) ? baseline with { Permute = true } : baseline);
        foreach (string family in parsed.GetValue(families) ?? [])
            settings = Apply(FamilyFields(family), settings);
        return settings;
    }

    private static CrudeSettings Apply(InputFields fields, CrudeSettings settings) =>
        SettingsFile.Read(new InputNode("", fields), "command line", settings);

    private static InputFields FamilyFields(string flag)
    {
        string place = "--family " + flag;
        if (flag.Split('=', 2) is not [{ Length: > 0 } name, var rest])
            throw new InvalidInputException($"{place}: expected NAME=off|static|root|dynamic");
        var strategy = new InputFields();
        foreach (string part in rest.Split(','))
            strategy.Add(
                part.Split('=', 2) is [var key, var value]
                    ? new(CamelCase(key), new InputNode(place, value))
                    : new("mode", new InputNode(place, part))
            );
        return [new("families", new InputNode(place, new InputFields { new(name, new InputNode(place, strategy)) }))];
    }

    private static string CamelCase(string flag)
    {
        string[] words = flag.Split('-');
        for (int i = 1; i < words.Length; i++)
            words[i] = words[i].Length == 0 ? "" : char.ToUpperInvariant(words[i][0]) + words[i][1..];
        return string.Concat(words);
    }
}
