using System.Text.Json;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Results;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude;

/// <summary>A result as JSON.</summary>
public static class ResultFile
{
    internal const string ChangeCharge = "changeCost";

    private const int Format = 1;

    internal static string Version => typeof(ResultFile).Assembly.GetName().Version!.ToString(3);

    /// <summary>The result as JSON.</summary>
    public static string ToJson(CrudeResult result) => JsonOutput.Document(json => WriteFields(json, result));

    /// <summary>Reads the schedule of a result file.</summary>
    /// <exception cref="InvalidInputException">The file is broken or holds no schedule.</exception>
    public static Schedule LoadSchedule(string path) => Load(path).Schedule;

    /// <summary>
    /// The schedule and the costs that the file states for it. Other fields are left alone, as later versions add to
    /// them.
    /// </summary>
    internal static (Schedule Schedule, double? Objective) Load(string path) => Parse(TextFile.Read(path), path);

    internal static (Schedule Schedule, double? Objective) Parse(string text, string source) =>
        VersionedFile.Parse(text, source, Format, (top, _) =>
        {
            var schedule = top.OptionalObject("schedule");
            if (schedule is null)
                top.Fail("schedule", $"this result holds no schedule");
            var start = top.OptionalText("start") is { } date ? PlantCalendar.Parse(date) : null;
            if (start is InputFault fault)
                top.Fail("start", $"{fault.Cause}");
            return (
                new Schedule(
                    schedule?.Objects("berthings", stay => new Berthing(
                        stay.Text("vessel"),
                        stay.Whole("first"),
                        stay.Whole("last")
                    ))
                        ?? [],
                    schedule?.Objects("feeds", ReadFeed, required: true) ?? [],
                    schedule?.Objects("flows", ReadFlow, required: true) ?? []
                )
                {
                    Origin = new(
                        start as DateTime?,
                        top.OptionalNumber("periodHours"),
                        top.OptionalWhole("periodsBefore") ?? 0
                    ),
                    StatedCosts = top.OptionalObject("costs") is { } costs ? ReadCosts(costs.OptionalNumber) : null,
                },
                top.OptionalNumber("objective") - (top.OptionalNumber(ChangeCharge) ?? 0)
            );
        });

    internal static Costs ReadCosts(Func<string, bool, double?> figure)
    {
        double Part(string name, bool required) => figure(name, required) ?? 0;
        return new Costs(
            Part("unloading", true),
            Part("waiting", true),
            Part("inventory", true),
            Part("changeover", true)
        )
        {
            Demurrage = Part("demurrage", false),
            Shortfall = Part("shortfall", false),
            Margin = Part("margin", false),
            Operations = Part("operations", false),
        };
    }

    /// <summary>The values of a general model's result, by column. A column that is not listed is 0.</summary>
    internal static double[] LoadValues(string path, Model model) => VersionedFile.Read(path, Format, (top, _) =>
        {
            var values = top.Map("values", (map, name) => map.Number(name));
            if (values.Count == 0)
                top.Fail("values", $"this result holds no values");
            foreach (string name in values.Keys.Except(model.Columns.Select(column => column.Name)))
                top.Fail("values." + name, $"the model has no such column");
            return model.Columns.Select(column => values.GetValueOrDefault(column.Name)).ToArray();
        });

    internal static void WriteFields(Utf8JsonWriter json, CrudeResult result)
    {
        WriteOutcome(json, result.Instance.Name, result.Search);
        WritePlan(json, result);
        json.NumberIfAny(
            ChangeCharge,
            result is { Settings.ChangeCost: > 0, Costs: not null } ? result.ChangeCharge : null
        );
        json.Object("nearest", result.Nearest, nearest => WriteNearest(json, nearest, result.Instance.Calendar));
        WriteOffSpec(json, result.OffSpec);
        json.Texts("explanation", result.Explanation);
        json.Texts("changes", result.Changes);
        json.Texts("notices", result.Notices);
        json.Objects("switchedOff", result.SwitchedOff, entry =>
        {
            json.WriteString("name", entry.Name);
            json.Texts("objects", entry.Objects);
            json.WriteString("reason", entry.Reason);
        });
        WriteStatistics(json, result.Search, result.Settings);
    }

    internal static void WriteFields(
        Utf8JsonWriter json,
        string name,
        Model model,
        SearchResult search,
        CrudeSettings settings
    )
    {
        WriteOutcome(json, name, search);
        json.WriteNull("costs");
        json.WriteNull("schedule");
        json.Object("values", search.Solution, values =>
        {
            for (int column = 0; column < values.Count; column++)
                json.Number(model.Columns[column].Name, values[column]);
        });
        WriteStatistics(json, search, settings);
    }

    /// <summary>What a later solve needs to start from the result.</summary>
    internal static void WritePlan(Utf8JsonWriter json, CrudeResult result)
    {
        var instance = result.Instance;
        json.TextIfAny("start", instance.Start is { } start ? PlantCalendar.Iso(start) : null);
        json.NumberIfAny("periodHours", instance.PeriodHours);
        if (instance.PeriodsBefore > 0)
            json.WriteNumber("periodsBefore", instance.PeriodsBefore);
        json.Object("costs", result.Costs, costs => WriteCosts(json, costs));
        json.Object("schedule", result.Schedule, schedule => WriteSchedule(json, schedule, instance.Calendar));
    }

    internal static void WriteCosts(Utf8JsonWriter json, Costs costs)
    {
        foreach (var (name, value) in costs.Parts(all: true))
            json.Number(name, value);
    }

    internal static void WriteOffSpec(Utf8JsonWriter json, IReadOnlyList<OffSpec> breaches) =>
        json.Objects("offSpec", breaches, breach =>
        {
            json.WriteString("tank", breach.Tank);
            json.WriteString("component", breach.Component);
            json.WriteNumber("period", breach.Period);
            json.Number("quality", breach.Quality);
            json.Number("limit", breach.Limit);
            json.Number("shareOfWidth", breach.ShareOfWidth);
        });

    internal static void WriteSchedule(Utf8JsonWriter json, Schedule schedule, PlantCalendar? calendar = null)
    {
        void WriteDates(int first, int last)
        {
            if (calendar is null)
                return;
            json.WriteString("start", PlantCalendar.Iso(calendar.BeginOf(first)));
            json.WriteString("end", PlantCalendar.Iso(calendar.EndOf(last)));
        }
        json.Objects("berthings", schedule.Berthings, stay =>
        {
            json.WriteString("vessel", stay.Vessel);
            json.WriteNumber("first", stay.First);
            json.WriteNumber("last", stay.Last);
            WriteDates(stay.First, stay.Last);
        });
        json.Objects("feeds", schedule.Feeds, feed =>
        {
            json.WriteString("unit", feed.Unit);
            json.WriteStartArray("tanks");
            foreach (string tank in feed.Tanks)
                json.WriteStringValue(tank.Length > 0 ? tank : null);
            json.WriteEndArray();
            json.WriteStartArray("tankSets");
            for (int t = 1; t <= feed.Tanks.Count; t++)
            {
                json.WriteStartArray();
                foreach (string tank in feed.TanksIn(t))
                    json.WriteStringValue(tank);
                json.WriteEndArray();
            }
            json.WriteEndArray();
        });
        json.Objects("flows", schedule.Flows, flow =>
        {
            json.WriteString("from", flow.From);
            json.WriteString("to", flow.To);
            json.WriteNumber("period", flow.Period);
            json.Number("volume", flow.Volume);
            json.Numbers("quality", flow.Quality);
            json.NumberIfAny("parcel", flow.Parcel);
            json.NumberIfAny("margin", flow.Margin);
            WriteDates(flow.Period, flow.Period);
        });
    }

    private static void WriteNearest(Utf8JsonWriter json, NearestSchedule nearest, PlantCalendar? calendar)
    {
        json.Object("schedule", nearest.Schedule, schedule => WriteSchedule(json, schedule, calendar));
        json.Objects("breaches", nearest.Breaches, breach =>
        {
            json.WriteNumber("rule", breach.Rule);
            json.WriteString("object", breach.Subject);
            json.WriteNumber("first", breach.First);
            json.WriteNumber("last", breach.Last);
            json.Number("amount", breach.Amount);
            json.WriteString("message", breach.Message);
        });
    }

    /// <summary>Where each set has one tank at most, "tanks" says it all, and an edit of it by hand counts.</summary>
    private static Feed ReadFeed(FieldReader feed)
    {
        var sets = feed.TextLists("tankSets");
        var tanks =
            feed.Has("tanks") || sets.Count == 0
                ? feed.TextsOrNulls("tanks")
                : sets.ConvertAll(set => set.FirstOrDefault() ?? "");
        return new Feed(feed.Text("unit"), tanks) { TankSets = sets.Exists(set => set.Count > 1) ? sets : null };
    }

    private static Flow ReadFlow(FieldReader flow) =>
        new(
            flow.Text("from"),
            flow.Text("to"),
            flow.Whole("period"),
            flow.Number("volume"),
            flow.Map("quality", (map, component) => map.Number(component))
        )
        {
            Parcel = flow.OptionalWhole("parcel"),
            Margin = flow.OptionalNumber("margin"),
        };

    private static void WriteOutcome(Utf8JsonWriter json, string name, SearchResult search)
    {
        json.WriteNumber("format", Format);
        json.WriteString("instance", name);
        json.WriteString("status", Words.Of(search.Status));
        json.Number("objective", search.Objective);
        json.Number("bound", search.Bound);
        json.Number("gap", search.Gap);
        json.Number("rootBound", search.RootBound);
        json.WriteNumber("nodes", search.Nodes);
        json.Number("seconds", search.Seconds);
        json.WriteString("error", search.Failure);
        json.WriteString("doubt", search.Doubt);
    }

    private static void WriteStatistics(Utf8JsonWriter json, SearchResult search, CrudeSettings settings)
    {
        json.Objects("families", search.Families, family =>
        {
            json.WriteString("name", family.Name);
            json.WriteString("mode", Words.Of(family.Mode));
            json.WriteNumber("calls", family.Calls);
            json.WriteNumber("found", family.Found);
            json.WriteNumber("added", family.Added);
            json.Number("seconds", family.Seconds);
            json.WriteNumber("selected", family.Cuts.Selected);
            json.Number("efficacySum", family.Cuts.Efficacy);
            json.WriteNumber("nonzeros", family.Cuts.Nonzeros);
            json.WriteNumber("solves", family.Cuts.Solves);
            json.WriteNumber("tightSolves", family.Cuts.TightSolves);
        });
        json.Objects("rootRounds", search.RootRounds, round =>
        {
            json.Number("bound", round.Bound);
            json.Numbers("gains", round.Gains);
        });
        json.Number("firstBound", search.FirstBound);
        json.WriteNumber("lpIterations", search.LpIterations);
        json.Number("work", search.Work);
        json.Number(
            "lpSeconds",
            search.Profile.Sum(entry => entry.Name.StartsWith("lp: ", StringComparison.Ordinal) ? entry.Seconds : 0)
        );
        json.Number("meanLpRows", search.MeanLpRows);
        json.Objects("timeline", search.Timeline, point =>
        {
            json.Number("seconds", point.Seconds);
            json.Number("bound", point.Bound);
            json.Number("best", point.Best);
        });
        json.WriteString("version", Version);
        json.WriteNumber("seed", settings.Seed);
        json.Object("settings", settings, value => SettingsFile.WriteFields(json, value));
    }
}
