using System.Text.Json;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>An instance as JSON.</summary>
public static class InstanceFile
{
    /// <summary>Reads and checks a file.</summary>
    /// <exception cref="InvalidInputException">With every fault of the file.</exception>
    public static Instance Load(string path) => Parse(TextFile.Read(path), path, null);

    /// <summary>Reads and checks text. The source names it in errors, and is the default name.</summary>
    /// <exception cref="InvalidInputException">With every fault of the text.</exception>
    public static Instance Parse(string json, string source) => Parse(json, source, null);

    /// <summary>The instance as JSON, which <see cref="Parse(string, string)"/> reads back with no loss.</summary>
    public static string ToJson(Instance instance) =>
        JsonOutput.Document(json => WriteFields(json, Shapes.Plant, instance, instance));

    internal static Instance Parse(string json, string source, Action<string>? warn) =>
        Bind(
            JsonInput.Parse(json, source),
            Path.GetFileNameWithoutExtension(source),
            new Faults(source) { Warn = warn },
            isTable: false
        );

    /// <summary>Builds and checks an instance from any form of input.</summary>
    internal static Instance Bind(InputNode root, string defaultName, Faults faults, bool isTable)
    {
        var top = new FieldReader(root, "", faults);
        int format = VersionedFile.CheckFormat(top, faults, Shapes.NewestFormat) ?? 1;
        top.OptionalText("$schema");
        string formatPlace = (root.Value as InputFields)?.FindAnyCase("format")?.Place ?? "";
        var dates = new DatedFields(isTable);
        var instance = (Instance)new ShapeReader(format, formatPlace, dates).Read(Shapes.Plant, top);
        if (!top.Has("name"))
            instance = instance with { Name = defaultName };
        InstanceValidator.Check(instance, faults);
        faults.ThrowIfAny();
        return dates.Completed(instance);
    }

    private static void WriteFields(Utf8JsonWriter json, Shape shape, object owner, Instance plant)
    {
        foreach (var field in shape.Fields)
        {
            if (
                field.Get(owner) is not { } value
                || shape.IsReplaced(field, owner)
                || !(field.IsAlwaysWritten || shape.IsSet(field, owner))
            )
                continue;
            switch (value)
            {
                case string text:
                    json.WriteString(field.Name, text);
                    break;
                case double number:
                    json.Number(field.Name, number);
                    break;
                case int whole:
                    json.WriteNumber(field.Name, whole);
                    break;
                case bool flag:
                    json.WriteBoolean(field.Name, flag);
                    break;
                case DateTime date:
                    json.WriteString(field.Name, PlantCalendar.Iso(date));
                    break;
                case VolumeRange range when range.Min == range.Max:
                    json.Number(field.Name, range.Min);
                    break;
                case VolumeRange range:
                    WriteLimits(json, field.Name, range.Min, range.Max);
                    break;
                case IReadOnlyDictionary<string, double> numbers:
                    WriteMap(json, field.Name, plant, numbers.Keys, key => json.Number(key, numbers[key]));
                    break;
                case IReadOnlyDictionary<string, Spec> specs:
                    WriteMap(json, field.Name, plant, specs.Keys, key =>
                        WriteLimits(json, key, specs[key].Min, specs[key].Max)
                    );
                    break;
                case IEnumerable<string> texts:
                    json.Texts(field.Name, texts);
                    break;
                default:
                    json.Objects(field.Name, (IEnumerable<object>)value, item =>
                        WriteFields(json, field.Items!, item, plant)
                    );
                    break;
            }
        }
    }

    private static void WriteLimits(Utf8JsonWriter json, string name, double min, double max)
    {
        json.WriteStartObject(name);
        if (double.IsFinite(min))
            json.Number("min", min);
        if (double.IsFinite(max))
            json.Number("max", max);
        json.WriteEndObject();
    }

    /// <summary>Keys stand in the plant's order, whichever form they were read from.</summary>
    private static void WriteMap(
        Utf8JsonWriter json,
        string name,
        Instance plant,
        IEnumerable<string> keys,
        Action<string> write
    )
    {
        json.WriteStartObject(name);
        foreach (
            string key in plant.Components.Concat(plant.Crudes.Select(crude => crude.Name)).Intersect(keys).Union(keys)
        )
            write(key);
        json.WriteEndObject();
    }
}
