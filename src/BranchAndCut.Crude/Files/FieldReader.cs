namespace BranchAndCut.Crude.Files;

/// <summary>
/// Reads the fields of one object by type. A fault is recorded and a stand-in returned, so that reading goes on.
/// </summary>
internal sealed class FieldReader
{
    private readonly InputFields fields;
    private readonly string path;
    private readonly Faults faults;
    private readonly List<string> asked = [];
    private readonly bool isBroken;
    private bool isMap;

    public FieldReader(InputNode node, string path, Faults faults)
    {
        this.path = path;
        this.faults = faults;
        faults.Locate(path, node.Place);
        isBroken = node.Value is not InputFields;
        if (isBroken)
            faults.Add(path, $"expected an object in braces");
        fields = node.Value as InputFields ?? [];
        var names = new HashSet<string>();
        foreach (var field in fields)
        {
            faults.Locate(PathOf(field.Name), field.Node.Place);
            if (!names.Add(field.Name))
                faults.Add(PathOf(field.Name), $"given twice");
            if (field.Node.Value is InputFault fault)
                faults.Add(PathOf(field.Name), $"{fault.Cause}");
        }
    }

    public IEnumerable<string> Names => fields.Select(entry => entry.Name).Distinct();

    public void Fail(string name, FormattableString cause) => faults.Add(PathOf(name), cause);

    public void Warn(string name, string doubt) => faults.WarnOf(PathOf(name), doubt);

    public bool Has(string name) => fields.FindAnyCase(name)?.Value is not null;

    /// <summary>A value of a field that takes several types.</summary>
    public object? Raw(string name) => Get(name, required: false)?.Value;

    public List<List<string>> TextLists(string name) => List(name, required: false, (node, path) =>
        {
            if (node.Value is not InputList)
                faults.Add(path, $"expected a list in brackets");
            return (node.Value as InputList ?? []).ConvertAll(item => AsText(item, path) ?? "");
        });

    /// <summary>A list of texts in which null stands for none, and is read as empty text.</summary>
    public List<string> TextsOrNulls(string name) =>
        List(name, required: true, (node, path) => node.Value is null ? "" : AsText(node, path) ?? "");

    public string Text(string name) => OptionalText(name, required: true) ?? "";

    public string? OptionalText(string name, bool required = false) =>
        Get(name, required) is { } node ? AsText(node, PathOf(name)) : null;

    public double Number(string name) => OptionalNumber(name, required: true) ?? double.NaN;

    public double? OptionalNumber(string name, bool required = false)
    {
        switch (Get(name, required)?.Value)
        {
            case null:
                return null;
            case double number:
                return number;
            case string text
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed):
                return parsed;
            case var other:
                Fail(name, $"expected a number such as 12.5{(other is string quoted ? $", not '{quoted}'" : "")}");
                return double.NaN;
        }
    }

    public int Whole(string name) => OptionalWhole(name, required: true) ?? 1;

    public int? OptionalWhole(string name, bool required = false)
    {
        if (OptionalNumber(name, required) is not { } number)
            return null;
        if (number == Math.Round(number) && Math.Abs(number) <= int.MaxValue)
            return (int)number;
        Fail(name, $"{number} must be a whole number, of at most {int.MaxValue}");
        return null;
    }

    public bool? OptionalFlag(string name)
    {
        object? value = Get(name, required: false)?.Value;
        if (value is not (null or bool))
            Fail(name, $"expected true or false");
        return value as bool?;
    }

    public T? OptionalChoice<T>(string name)
        where T : struct, Enum
    {
        if (OptionalText(name) is not { } text)
            return null;
        var choice = Words.Parse<T>(text);
        if (choice is null)
            Fail(name, $"'{text}' is not one of {Words.Choices<T>()}");
        return choice;
    }

    public FieldReader? OptionalObject(string name) =>
        Get(name, required: false) is { } node ? new FieldReader(node, PathOf(name), faults) : null;

    public List<string> Texts(string name, bool required = false) =>
        List(name, required, (node, itemPath) => AsText(node, itemPath) ?? "");

    public List<T> Objects<T>(string name, Func<FieldReader, T> read, bool required = false) =>
        List(name, required, (node, itemPath) => read(new FieldReader(node, itemPath, faults)));

    /// <summary>An object whose field names are data.</summary>
    public Dictionary<string, T> Map<T>(string name, Func<FieldReader, string, T> read)
    {
        var map = new Dictionary<string, T>();
        if (OptionalObject(name) is not { } inner)
            return map;
        inner.isMap = true;
        foreach (string key in inner.Names)
            map[key] = read(inner, key);
        return map;
    }

    /// <summary>Reports the fields that nothing asked for, and passes the value through.</summary>
    public T Done<T>(T value)
    {
        foreach (var field in fields)
        {
            string? known = asked.Find(name => name.Equals(field.Name, StringComparison.OrdinalIgnoreCase));
            if (known is null)
                Fail(field.Name, $"unknown field{Faults.Suggest(field.Name, asked)}");
            else if (!ReferenceEquals(fields.FindAnyCase(known), field.Node))
                Fail(field.Name, $"given twice, as letter case does not count");
        }
        return value;
    }

    private string PathOf(string name) => path.Length == 0 ? name : $"{path}.{name}";

    private InputNode? Get(string name, bool required)
    {
        asked.Add(name);
        var node = isMap ? fields.Find(name) : fields.FindAnyCase(name);
        if (node is not null)
            faults.Locate(PathOf(name), node.Place);
        if (node?.Value is null && required && !isBroken)
            Fail(name, $"this is missing");
        return node?.Value is null ? null : node;
    }

    private string? AsText(InputNode node, string at)
    {
        faults.Locate(at, node.Place);
        if (node.Value is not string)
            faults.Add(at, $"expected text in quotes");
        return node.Value as string;
    }

    private List<T> List<T>(string name, bool required, Func<InputNode, string, T> read)
    {
        var result = new List<T>();
        object? value = Get(name, required)?.Value;
        if (value is not (null or InputList))
            Fail(name, $"expected a list in brackets");
        foreach (var item in value as InputList ?? [])
            result.Add(read(item, $"{PathOf(name)}[{result.Count}]"));
        return result;
    }
}
