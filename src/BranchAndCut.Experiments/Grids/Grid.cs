using System.Security.Cryptography;
using System.Text;
using BranchAndCut.Crude;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Results;

namespace BranchAndCut.Experiments.Grids;

/// <summary>
/// An instance file. The fingerprint is that of its content; tanks and periods are 0 for a general model.
/// </summary>
internal sealed record GridInstance(
    string Name,
    string Path,
    string Fingerprint,
    int Tanks,
    int Periods,
    bool Maximizes
);

internal sealed record Variant(string Name, CrudeSettings Settings);

/// <summary>
/// The flags that give each run its selector programs, the folder they run in, and a hash of their files.
/// </summary>
internal sealed record GridSelectors(IReadOnlyList<string> Flags, string Folder, string Fingerprint);

/// <summary>One cell of a grid, and the file that records it.</summary>
internal sealed record Run(GridInstance Instance, Variant Variant, int Seed, string Path);

/// <summary>Instances × variants × seeds, saved in its folder so that any machine can run a part of it.</summary>
internal sealed record Grid(
    string Folder,
    IReadOnlyList<GridInstance> Instances,
    IReadOnlyList<Variant> Variants,
    IReadOnlyList<int> Seeds,
    IReadOnlyList<string> Plugins
)
{
    private const int Format = 1;

    public GridSelectors? Selectors { get; init; }

    /// <summary>All that a grid, its report and its Slurm scripts write at the top of its folder.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
    [
        "grid.json",
        "results.csv",
        "summary.csv",
        "families.csv",
        "report.md",
        "report.tex",
        "report.html",
        "performance-profile.svg",
        "solved-over-time.svg",
        "array.sbatch",
        "merge.sbatch",
        "submit.sh",
    ];

    public static bool IsIn(string folder)
    {
        try
        {
            return Load(folder) is not null;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    public static string Fingerprint(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content))[..12];

    public static string Fingerprint(string content) => Fingerprint(Encoding.UTF8.GetBytes(content));

    public static Grid Load(string folder)
    {
        string path = Path.Combine(folder, "grid.json");
        if (!File.Exists(path))
            throw new InvalidInputException(
                $"{folder}: there is no grid here yet; name the instance files to start one"
            );
        return VersionedFile.Read(path, Format, (top, faults) =>
            new Grid(
                Path.GetFullPath(folder),
                top.Objects(
                    "instances",
                    item => new GridInstance(
                        item.Text("name"),
                        item.Text("path"),
                        item.Text("fingerprint"),
                        item.Whole("tanks"),
                        item.Whole("periods"),
                        item.OptionalFlag("maximizes") ?? false
                    ),
                    required: true
                ),
                top.Objects(
                    "variants",
                    item => new Variant(
                        item.Text("name"),
                        item.OptionalObject("settings") is { } given ? SettingsFile.Read(given, faults, new()) : new()
                    ),
                    required: true
                ),
                top.Objects("seeds", item => item.Whole("seed"), required: true),
                top.Texts("plugins")
            )
            {
                Selectors = top.OptionalObject("selectors") is { } programs
                    ? new(programs.Texts("flags"), programs.Text("folder"), programs.Text("fingerprint"))
                    : null,
            }
        );
    }

    public void Save()
    {
        AtomicFile.CreateFolder(Path.Combine(Folder, "runs"));
        AtomicFile.WriteText(
            Path.Combine(Folder, "grid.json"),
            JsonOutput.Document(json =>
            {
                json.WriteNumber("format", Format);
                json.Objects("instances", Instances, instance =>
                {
                    json.WriteString("name", instance.Name);
                    json.WriteString("path", instance.Path);
                    json.WriteString("fingerprint", instance.Fingerprint);
                    json.WriteNumber("tanks", instance.Tanks);
                    json.WriteNumber("periods", instance.Periods);
                    json.WriteBoolean("maximizes", instance.Maximizes);
                });
                json.Objects("variants", Variants, variant =>
                {
                    json.WriteString("name", variant.Name);
                    json.Object("settings", variant.Settings, settings => SettingsFile.WriteFields(json, settings));
                });
                json.Objects("seeds", Seeds, seed => json.WriteNumber("seed", seed));
                json.Texts("plugins", Plugins);
                json.Object("selectors", Selectors, programs =>
                {
                    json.Texts("flags", programs.Flags);
                    json.WriteString("folder", programs.Folder);
                    json.WriteString("fingerprint", programs.Fingerprint);
                });
            })
        );
    }

    public bool IsComplete() => Runs().All(run => File.Exists(run.Path));

    /// <summary>
    /// A run's file name holds a hash of all that decides its outcome, so a changed input is never answered from an old
    /// run.
    /// </summary>
    public List<Run> Runs()
    {
        static string Safe(string name) =>
            string.Concat(name.Take(40).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'));
        string plugins =
            string.Concat(Plugins.Select(path => Fingerprint(TextFile.ReadBytes(path)))) + Selectors?.Fingerprint;
        return
        [
            .. from instance in Instances
            from seed in Seeds
            from variant in Variants
            let hash = Fingerprint(
                string.Join(
                    '\n',
                    instance.Name,
                    instance.Fingerprint,
                    variant.Name,
                    SettingsFile.ToJson(variant.Settings),
                    plugins
                )
            )
            select new Run(
                instance,
                variant,
                seed,
                Path.Combine(
                    Folder,
                    "runs",
                    Invariant($"{Safe(instance.Name)}_{Safe(variant.Name)}_{seed}_{hash}.json")
                )
            ),
        ];
    }
}
