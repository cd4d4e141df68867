using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using Peers;

const string AllPeers = "highs:su,scip:su,cbc:su,highs:strong,scip:strong,cbc:strong";
var sets = new Dictionary<string, (string Names, string Peers)>
{
    ["daily"] = ("p.-(09-3|13-3)|p2-22-3", AllPeers),
    ["groups"] = ("p.-(09-3|13-3|18-3|22-3)", AllPeers),
    ["small"] = (@"lee-.|p2-.*|p3-0.*", AllPeers),
    ["paper"] = (@"p\d-.*", AllPeers),
    ["long"] = ("shifts-.*", "released,highs:strong,scip:strong,cbc:strong"),
    ["mixing"] = ("minlplib-.*|grid-.*|workbook-.*|coastal-.*", "scip:exact"),
};

var set = new Argument<string>("SET")
{
    Description =
        $"{string.Join(", ", sets.Keys)}, a regular expression for instance names, or a folder of MPS files with an optima.csv.",
    DefaultValueFactory = _ => "daily",
};
var limit = new Option<double>("--time-limit") { DefaultValueFactory = _ => 60 };
var against = new Option<string>("--peers")
{
    Description =
        "released, PEER:FORMULATION pairs, scip:exact for the bilinear model, or none. Each set has its own default.",
};
var program = new Option<string>("--crudecut") { DefaultValueFactory = _ => "artifacts/cli/crudecut" };
var released = new Option<string>("--released") { DefaultValueFactory = _ => "artifacts/released/crudecut" };
var peerMode = new Option<string>("--as") { Hidden = true };
var oddSeed = new Option<int?>("--write-odd-plants") { Hidden = true };
var root = new RootCommand("Races crudecut against general MIP solvers. Run it from the repository's root.")
{
    set,
    limit,
    against,
    program,
    released,
    peerMode,
    oddSeed,
};
root.SetAction(parsed =>
{
    string name = parsed.GetRequiredValue(set);
    double seconds = parsed.GetValue(limit);
    if (parsed.GetValue(oddSeed) is { } seed)
    {
        OddPlants.Write(name, count: 600, seed);
        return 0;
    }
    if (parsed.GetValue(peerMode) is { } peer)
    {
        Console.WriteLine(
            JsonSerializer.Serialize(
                peer == "scip" ? Scip.Solve(name, seconds, Race.Gap) : HighsMip.Solve(name, seconds, Race.Gap)
            )
        );
        return 0;
    }

    bool isFolder = File.Exists(Path.Combine(name, "optima.csv"));
    var (names, usualPeers) = sets.GetValueOrDefault(name, (name, isFolder ? "highs:strong" : AllPeers));
    bool IsChosen(Reference entry) => entry.BestCost is not null && Regex.IsMatch(entry.Name, $"^({names})$");
    var linear = isFolder ? Reference.LoadModels(name) : Reference.Load("instances").FindAll(IsChosen);
    bool mixesTruly = linear.Count == 0;
    var references = mixesTruly ? Reference.LoadTrueMixing("instances").FindAll(IsChosen) : linear;
    string[] contestants =
    [
        Race.Ours,
        .. (parsed.GetValue(against) ?? usualPeers).Split(',').Where(entry => entry != "none"),
    ];
    string? fault =
        references.Count == 0 ? $"no instance matches '{name}'"
        : contestants
            .Skip(1)
            .FirstOrDefault(entry =>
                entry.Split(':') is not ([Race.Released] or ["highs" or "cbc", not Race.Bilinear] or ["scip", _])
            )
            is { } unknown
            ? $"'{unknown}' is not released, or highs, scip or cbc with a formulation"
        : contestants.Any(entry => entry.StartsWith("scip", StringComparison.Ordinal)) && Scip.LibraryPath is null
            ? "SCIP was not found; build this project again, or leave it out of --peers"
        : null;
    if (fault is not null)
    {
        Console.Error.WriteLine(fault);
        return 2;
    }
    var race = new Race(
        Path.GetFullPath(parsed.GetRequiredValue(program)),
        Path.GetFullPath(parsed.GetRequiredValue(released)),
        "artifacts/race",
        seconds,
        mixesTruly
    );
    return Standings.Compete(race, contestants, references, seconds, mixesTruly) ? 0 : 1;
});
return root.Parse(args).Invoke();
