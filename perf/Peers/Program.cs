using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using Peers;

var sets = new Dictionary<string, string>
{
    ["daily"] = "p.-(09-3|13-3)|p2-22-3",
    ["groups"] = "p.-(09-3|13-3|18-3|22-3)",
    ["small"] = @"lee-.|p2-.*|p3-0.*",
    ["paper"] = @"p\d-.*",
};
var set = new Argument<string>("SET")
{
    Description = $"{string.Join(", ", sets.Keys)}, or a regular expression for instance names.",
    DefaultValueFactory = _ => "daily",
};
var limit = new Option<double>("--time-limit") { DefaultValueFactory = _ => 60 };
var against = new Option<string>("--peers")
{
    Description = "PEER:FORMULATION pairs, or none.",
    DefaultValueFactory = _ => "highs:su,scip:su,cbc:su,highs:strong,scip:strong,cbc:strong",
};
var program = new Option<string>("--crudecut") { DefaultValueFactory = _ => "artifacts/cli/crudecut" };
var peerMode = new Option<string>("--as") { Hidden = true };
var root = new RootCommand("Races crudecut against general MIP solvers. Run it from the repository's root.")
{
    set,
    limit,
    against,
    program,
    peerMode,
};
root.SetAction(parsed =>
{
    string name = parsed.GetRequiredValue(set);
    double seconds = parsed.GetValue(limit);
    if (parsed.GetValue(peerMode) is { } peer)
    {
        Console.WriteLine(
            JsonSerializer.Serialize(
                peer == "scip" ? Scip.Solve(name, seconds, Race.Gap) : HighsMip.Solve(name, seconds, Race.Gap)
            )
        );
        return 0;
    }
    string[] contestants = [Race.Ours, .. parsed.GetRequiredValue(against).Split(',').Where(entry => entry != "none")];
    var references = Reference
        .Load("instances")
        .FindAll(entry =>
            entry.BestCost is not null && Regex.IsMatch(entry.Name, $"^({sets.GetValueOrDefault(name, name)})$")
        );
    string? fault =
        references.Count == 0 ? $"no instance matches '{name}'"
        : contestants.Skip(1).FirstOrDefault(entry => entry.Split(':') is not ["highs" or "scip" or "cbc", _])
            is { } unknown
            ? $"'{unknown}' is not highs, scip or cbc with a formulation"
        : contestants.Any(entry => entry.StartsWith("scip", StringComparison.Ordinal)) && Scip.LibraryPath is null
            ? "SCIP was not found; build this project again, or leave it out of --peers"
        : null;
    if (fault is null)
        return Compete(
            new Race(Path.GetFullPath(parsed.GetRequiredValue(program)), "artifacts/race", seconds),
            contestants,
            references,
            seconds
        );
    Console.Error.WriteLine(fault);
    return 2;
});
return root.Parse(args).Invoke();

static int Compete(Race race, string[] contestants, List<Reference> references, double limit)
{
    var laps = contestants.ToDictionary(contestant => contestant, _ => new List<Lap>());
    var wrong = new List<string>();
    foreach (var reference in references)
    {
        foreach (string contestant in contestants)
        {
            var lap = race.Run(contestant, reference);
            laps[contestant].Add(lap);
            Console.Error.WriteLine(
                Invariant(
                    $"{reference.Name, -12}{contestant, -14}{lap.Answer.Seconds, 7:0.00} s  {(lap.Answer.Proved ? "proved" : "open  ")}  {Table.Show(lap.Answer.Objective), 9}  {Table.Show(lap.Answer.Bound), 9}"
                )
            );
            if (reference.Contradicts(lap.Answer))
                wrong.Add($"{contestant} on {reference.Name} contradicts reference.csv: {lap.Answer}");
        }
    }

    double Mean(string contestant, double shift, Func<Lap, double> time) =>
        Means
            .ShiftedGeometric(
                laps[contestant].Select(lap => lap.Answer.Proved ? Math.Min(limit, time(lap)) : limit),
                shift
            )!
            .Value;
    double Whole(string contestant) => Mean(contestant, 1, lap => lap.Answer.Seconds);
    double Inner(string contestant) => Mean(contestant, 0, lap => lap.SolveSeconds ?? lap.Answer.Seconds);
    var table = new Table(
        "",
        ["solver", $"proved of {references.Count}", "process s, shift 1", "ratio", "solve s, no shift", "ratio"]
    );
    foreach (string each in contestants)
        table.Add(
            each,
            laps[each].Count(lap => lap.Answer.Proved),
            Whole(each),
            Math.Round(Whole(each) / Whole(Race.Ours), 1),
            Inner(each),
            Math.Round(Inner(each) / Inner(Race.Ours), 1)
        );
    Console.Write(table.ToText());
    var ours = laps[Race.Ours];
    Console.WriteLine(
        Invariant(
            $"crudecut: within 3% of the reference on {ours.Count(lap => lap.SecondsToNearBest is not null)} instances, at the latest after {ours.Max(lap => lap.SecondsToNearBest):0.0} s; peak memory {ours.Max(lap => lap.PeakMegabytes):0} MB"
        )
    );
    wrong.ForEach(line => Console.WriteLine("WRONG: " + line));
    return wrong.Count == 0 ? 0 : 1;
}
