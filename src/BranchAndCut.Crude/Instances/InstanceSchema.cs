using System.Text.Json;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>The JSON Schema of an instance in either format, from its declared fields.</summary>
internal static class InstanceSchema
{
    public static string ToJson() =>
        JsonOutput.Document(json =>
        {
            json.WriteString("$schema", "https://json-schema.org/draft/2020-12/schema");
            json.WriteString("title", "crudecut instance");
            WriteShape(json, Shapes.Plant);
        });

    private static void WriteShape(Utf8JsonWriter json, Shape shape)
    {
        json.WriteString("type", "object");
        json.WriteBoolean("additionalProperties", false);
        json.Texts(
            "required",
            shape
                .Fields.Where(field => field.RequiredUntil >= Shapes.NewestFormat && field.ReplacedBy is null)
                .Select(field => field.Name)
        );
        json.WriteStartObject("properties");
        if (shape == Shapes.Plant)
            json.Object("$schema", "string", type => json.WriteString("type", type));
        foreach (var field in shape.Fields)
            json.Object(field.Name, field, _ => WriteField(json, field));
        json.WriteEndObject();
    }

    private static void WriteField(Utf8JsonWriter json, Field field)
    {
        string note =
            field.Since > 1 ? " Format 2."
            : field.RequiredUntil == 1 ? " Required in format 1."
            : "";
        json.WriteString(
            "description",
            field.Meaning + (field.Kind == FieldKind.Period ? " With a calendar, also a date and time." : "") + note
        );
        json.Texts(
            "type",
            field.Kind switch
            {
                FieldKind.Text or FieldKind.Date => ["string"],
                FieldKind.Number => ["number"],
                FieldKind.Whole => ["integer"],
                FieldKind.Period => ["integer", "string"],
                FieldKind.Flag => ["boolean"],
                FieldKind.Demand => ["number", "object"],
                FieldKind.Texts or FieldKind.Objects => ["array"],
                _ => ["object"],
            }
        );
        if (field.Kind is FieldKind.Number or FieldKind.Whole or FieldKind.Period or FieldKind.Demand)
            WriteRange(json, field);
        if (field.Kind == FieldKind.Demand)
            WriteLimits(json, field);
        if (field.Kind == FieldKind.Texts)
            json.Object("items", "string", type => json.WriteString("type", type));
        if (field.Kind == FieldKind.Numbers)
            json.Object("additionalProperties", field, _ => WriteNumber(json, field));
        if (field.Kind == FieldKind.Specs)
            json.Object("additionalProperties", field, _ => WriteLimits(json, field));
        if (field.Items is { } items)
            json.Object("items", items, _ => WriteShape(json, items));
    }

    private static void WriteRange(Utf8JsonWriter json, Field field)
    {
        if (field.Least > -Field.MaxNumber)
            json.WriteNumber("minimum", field.Least);
        if (field.Most < Field.MaxNumber)
            json.WriteNumber("maximum", field.Most);
    }

    private static void WriteNumber(Utf8JsonWriter json, Field field)
    {
        json.WriteString("type", "number");
        WriteRange(json, field);
    }

    private static void WriteLimits(Utf8JsonWriter json, Field field)
    {
        json.WriteBoolean("additionalProperties", false);
        json.WriteStartObject("properties");
        json.Object("min", field, _ => WriteNumber(json, field));
        json.Object("max", field, _ => WriteNumber(json, field));
        json.WriteEndObject();
    }
}
