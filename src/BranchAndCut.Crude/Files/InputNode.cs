namespace BranchAndCut.Crude.Files;

/// <summary>A value read from JSON or from a table, with the place that an error should name.</summary>
/// <param name="Place">Such as "line 12" or "sheet Vessels, cell C4".</param>
/// <param name="Value">Null, a string, a double, a bool, a date, an <see cref="InputFault"/>, an
/// <see cref="InputList"/> or an <see cref="InputFields"/>.</param>
internal sealed record InputNode(string Place, object? Value);

/// <summary>Stands for a value that could not be read, and says why.</summary>
internal sealed record InputFault(string Cause);

internal sealed class InputList : List<InputNode>;

internal sealed class InputFields : List<InputField>
{
    public InputNode? Find(string name) => Find(field => field.Name == name)?.Node;

    /// <summary>
    /// A field's name in any letter case. Names that are data, such as components, are told apart by it.
    /// </summary>
    public InputNode? FindAnyCase(string name) =>
        Find(name) ?? Find(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Node;
}

internal sealed record InputField(string Name, InputNode Node);
