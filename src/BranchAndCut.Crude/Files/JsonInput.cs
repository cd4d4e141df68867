using System.Text;
using System.Text.Json;

namespace BranchAndCut.Crude.Files;

/// <summary>Parses JSON, with comments and trailing commas, into nodes that know their line.</summary>
internal sealed class JsonInput
{
    private readonly byte[] bytes;
    private int line = 1,
        counted;
    private string place = "line 1";

    private JsonInput(string text) => bytes = Encoding.UTF8.GetBytes(text);

    public static InputNode Parse(string text, string source)
    {
        var input = new JsonInput(text);
        var reader = new Utf8JsonReader(
            input.bytes,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        try
        {
            if (string.IsNullOrWhiteSpace(text))
                throw new InvalidInputException($"{source}: the file is empty");
            reader.Read();
            var root = input.ReadValue(ref reader);
            // Reading on is what finds text after the end.
            reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(
                $"{source}: line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: broken JSON: {error.Message.Split(" LineNumber:")[0]}"
            );
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidInputException($"{source}: {input.place}: broken JSON: {error.Message}");
        }
    }

    /// <summary>For text that has been parsed.</summary>
    public static bool HasComments(string text)
    {
        var reader = new Utf8JsonReader(
            Encoding.UTF8.GetBytes(text),
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Allow }
        );
        while (reader.Read() && reader.TokenType != JsonTokenType.Comment) { }
        return reader.TokenType == JsonTokenType.Comment;
    }

    private InputNode ReadValue(ref Utf8JsonReader reader)
    {
        int start = (int)reader.TokenStartIndex,
            breaks = bytes.AsSpan(counted, start - counted).Count((byte)'\n');
        counted = start;
        line = line + breaks;
        if (breaks > 0)
            place = $"line {line}";
        string here = place;
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                var fields = new InputFields();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    string name = reader.GetString()!;
                    reader.Read();
                    fields.Add(new(name, ReadValue(ref reader)));
                }
                return new(here, fields);
            case JsonTokenType.StartArray:
                var items = new InputList();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    items.Add(ReadValue(ref reader));
                return new(here, items);
            case JsonTokenType.String:
                return new(here, reader.GetString());
            case JsonTokenType.Number:
                return new(here, double.Parse(reader.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture));
            default:
                return new(here, reader.TokenType == JsonTokenType.Null ? null : reader.GetBoolean());
        }
    }
}
