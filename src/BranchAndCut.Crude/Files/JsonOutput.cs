using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace BranchAndCut.Crude.Files;

/// <summary>Shorthands for writing JSON without reflection, which would double the program's start-up time.</summary>
internal static class JsonOutput
{
    public static string Document(Action<Utf8JsonWriter> writeFields, bool indented = true)
    {
        using var bytes = new MemoryStream();
        using (
            var json = new Utf8JsonWriter(
                bytes,
                new JsonWriterOptions
                {
                    Indented = indented,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length) + "\n";
    }

    /// <summary>Writes null for a value that does not exist or is not finite.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    public static void NumberIfAny(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is not null)
            json.Number(name, value);
    }

    public static void TextIfAny(this Utf8JsonWriter json, string name, string? value)
    {
        if (value is not null)
            json.WriteString(name, value);
    }

    public static void Texts(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IReadOnlyDictionary<string, double> values)
    {
        json.WriteStartObject(name);
        foreach (var (key, value) in values)
            json.Number(key, value);
        json.WriteEndObject();
    }

    public static void Object<T>(this Utf8JsonWriter json, string name, T? value, Action<T> writeFields)
        where T : class
    {
        if (value is null)
        {
            json.WriteNull(name);
            return;
        }
        json.WriteStartObject(name);
        writeFields(value);
        json.WriteEndObject();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> values, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            json.WriteStartObject();
            writeFields(value);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
