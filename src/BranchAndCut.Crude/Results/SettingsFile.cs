using System.Text.Json;
using BranchAndCut.Crude.Files;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Cuts;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Results;

/// <summary>Settings as JSON. Flags pass through the same reader, so that the two cannot differ.</summary>
internal static class SettingsFile
{
    /// <summary>Reads a settings file, or the settings inside a result, over a baseline.</summary>
    public static CrudeSettings Load(string path, CrudeSettings baseline)
    {
        var root = JsonInput.Parse(TextFile.Read(path), path);
        return Read((root.Value as InputFields)?.FindAnyCase("settings") ?? root, path, baseline);
    }

    public static CrudeSettings Read(InputNode node, string source, CrudeSettings baseline)
    {
        var faults = new Faults(source);
        var settings = Read(new FieldReader(node, "", faults), faults, baseline);
        faults.ThrowIfAny();
        return settings;
    }

    public static CrudeSettings Read(FieldReader given, Faults faults, CrudeSettings old)
    {
        VersionedFile.CheckFormat(given, faults, 1);
        var families = new Dictionary<string, FamilySettings>(old.Families);
        foreach (
            var (name, family) in given.Map("families", (map, key) =>
                ReadFamily(map.OptionalObject(key), old.Families.GetValueOrDefault(key) ?? new())
            )
        )
            families[name] = family;
        return given.Done(
            old with
            {
                Formulation = given.OptionalChoice<Formulation>("formulation") ?? old.Formulation,
                ChosenBlending = given.OptionalChoice<Blending>("blending") ?? old.ChosenBlending,
                Separation = given.OptionalChoice<SeparationMode>("separation") ?? old.Separation,
                Families = families,
                TimeLimit = given.OptionalNumber("timeLimit") ?? old.TimeLimit,
                StallLimit = given.OptionalNumber("stallLimit") ?? old.StallLimit,
                NodeLimit = given.OptionalWhole("nodeLimit") ?? old.NodeLimit,
                WorkLimit = given.OptionalNumber("workLimit") ?? old.WorkLimit,
                MemoryLimit = given.OptionalNumber("memoryLimit") ?? old.MemoryLimit,
                Gap = given.OptionalNumber("gap") ?? old.Gap,
                Threads = given.OptionalWhole("threads") ?? old.Threads,
                Seed = given.OptionalWhole("seed") ?? old.Seed,
                Permute = given.OptionalFlag("permute") ?? old.Permute,
                Selection = given.OptionalText("selection") ?? old.Selection,
                CutsPerRound = given.OptionalWhole("cutsPerRound") ?? old.CutsPerRound,
                InOut = given.OptionalNumber("inOut") ?? old.InOut,
                Branching = given.OptionalText("branching") ?? old.Branching,
                NodeSelection = given.OptionalText("nodeSelection") ?? old.NodeSelection,
                LpMethod = given.OptionalChoice<LpMethod>("lpMethod") ?? old.LpMethod,
                RowAge = given.OptionalWhole("rowAge") ?? old.RowAge,
                PoolAge = given.OptionalWhole("poolAge") ?? old.PoolAge,
                TailingOff = given.OptionalNumber("tailingOff") ?? old.TailingOff,
                TailingRounds = given.OptionalWhole("tailingRounds") ?? old.TailingRounds,
                Disabled = [.. old.Disabled.Union(given.Texts("disable"))],
                FreezeUntil = given.OptionalWhole("freezeUntil") ?? old.FreezeUntil,
                ChangeCost = given.OptionalNumber("changeCost") ?? old.ChangeCost,
                SpecMargins = given.Map("specMargins", (map, key) => map.Number(key)) is { Count: > 0 } margins
                    ? margins
                    : old.SpecMargins,
            }
        );
    }

    public static string ToJson(CrudeSettings settings) => JsonOutput.Document(json => WriteFields(json, settings));

    public static void WriteFields(Utf8JsonWriter json, CrudeSettings settings)
    {
        json.WriteString("formulation", Words.Of(settings.Formulation));
        json.WriteString("blending", settings.ChosenBlending is { } blending ? Words.Of(blending) : null);
        json.WriteString("separation", settings.Separation is { } separation ? Words.Of(separation) : null);
        json.WriteStartObject("families");
        foreach (var (name, strategy) in settings.Families)
        {
            json.Object(name, strategy, family =>
            {
                json.TextIfAny("mode", family.Mode is { } mode ? Words.Of(mode) : null);
                json.NumberIfAny("maxDepth", family.MaxDepth);
                json.NumberIfAny("frequency", family.Frequency);
                json.NumberIfAny("rootRounds", family.RootRounds);
                json.NumberIfAny("rounds", family.Rounds);
                json.NumberIfAny("cutsPerRound", family.CutsPerRound);
                json.NumberIfAny("minViolation", family.MinViolation);
            });
        }
        json.WriteEndObject();
        json.Number("timeLimit", settings.TimeLimit);
        json.NumberIfAny("stallLimit", settings.StallLimit);
        json.Number("nodeLimit", settings.NodeLimit);
        json.NumberIfAny("workLimit", settings.WorkLimit);
        json.Number("memoryLimit", settings.MemoryLimit);
        json.Number("gap", settings.Gap);
        json.Number("threads", settings.Threads);
        json.Number("seed", settings.Seed);
        if (settings.Permute)
            json.WriteBoolean("permute", true);
        json.WriteString("selection", settings.Selection);
        json.NumberIfAny("cutsPerRound", settings.CutsPerRound);
        json.NumberIfAny("inOut", settings.InOut > 0 ? settings.InOut : null);
        json.WriteString("branching", settings.Branching);
        json.WriteString("nodeSelection", settings.NodeSelection);
        json.TextIfAny("lpMethod", settings.LpMethod == LpMethod.Auto ? null : Words.Of(settings.LpMethod));
        json.Number("rowAge", settings.RowAge);
        json.Number("poolAge", settings.PoolAge);
        json.Number("tailingOff", settings.TailingOff);
        json.Number("tailingRounds", settings.TailingRounds);
        json.Texts("disable", settings.Disabled);
        json.Number("freezeUntil", settings.FreezeUntil);
        json.NumberIfAny("changeCost", settings.ChangeCost > 0 ? settings.ChangeCost : null);
        if (settings.SpecMargins.Count > 0)
            json.Numbers("specMargins", settings.SpecMargins);
    }

    private static FamilySettings ReadFamily(FieldReader? given, FamilySettings old) =>
        given?.Done(
            new FamilySettings
            {
                Mode = given.OptionalChoice<SeparationMode>("mode") ?? old.Mode,
                MaxDepth = given.OptionalWhole("maxDepth") ?? old.MaxDepth,
                Frequency = given.OptionalWhole("frequency") ?? old.Frequency,
                RootRounds = given.OptionalWhole("rootRounds") ?? old.RootRounds,
                Rounds = given.OptionalWhole("rounds") ?? old.Rounds,
                CutsPerRound = given.OptionalWhole("cutsPerRound") ?? old.CutsPerRound,
                MinViolation = given.OptionalNumber("minViolation") ?? old.MinViolation,
            }
        )
        ?? old;
}
