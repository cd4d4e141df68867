namespace BranchAndCut.Crude.Instances;

/// <summary>
/// What a field holds. Its value is boxed: a string, double, int, bool, date, list or dictionary.
/// </summary>
internal enum FieldKind
{
    Text,
    Number,
    Whole,
    Period,
    Flag,
    Date,
    Texts,
    Numbers,
    Specs,
    Demand,
    Objects,
}

/// <summary>How a figure changes with the length of a period.</summary>
internal enum Measure
{
    Fixed,

    /// <summary>A rate, or a cost for each period.</summary>
    PerPeriod,

    /// <summary>A change of rate from one period to the next.</summary>
    PerPeriodSquared,

    /// <summary>A number of periods that must pass.</summary>
    Wait,
}

/// <summary>
/// One field of an instance. Its JSON, table column, schema entry, range check and rule all follow from this.
/// </summary>
/// <param name="Name">Its key.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Meaning">One sentence for the schema.</param>
/// <param name="Get">Its value in an object; null if it has none.</param>
/// <param name="Set">The object with another value.</param>
internal sealed record Field(
    string Name,
    FieldKind Kind,
    string Meaning,
    Func<object, object?> Get,
    Func<object, object, object> Set
)
{
    public const double MaxNumber = 1e15;

    /// <summary>The first format that has it.</summary>
    public int Since { get; init; } = 1;

    /// <summary>The last format that demands it; 0 if none does.</summary>
    public int RequiredUntil { get; init; }

    public double Least { get; init; }
    public double Most { get; init; } = MaxNumber;
    public Measure Measure { get; init; }

    /// <summary>The rule that it puts in force when it differs from its default.</summary>
    public Rule? Brings { get; init; }

    /// <summary>The field that takes its place where that is given.</summary>
    public string? ReplacedBy { get; init; }

    /// <summary>For a period: how a date is rounded, given the rest of the object.</summary>
    public Func<object, Rounding> Rounds { get; init; } = _ => Rounding.BeginsAfter;

    /// <summary>For a list of objects: their fields.</summary>
    public Shape? Items { get; init; }

    /// <summary>For a map: whether components are among its keys, and whether crudes are.</summary>
    public (bool Components, bool Crudes) Keys { get; init; }

    /// <summary>Whether it is written even at its default.</summary>
    public bool IsAlwaysWritten { get; init; }

    public Field Required(int untilFormat = int.MaxValue) =>
        this with
        {
            RequiredUntil = untilFormat,
            IsAlwaysWritten = true,
        };

    public Field Always() => this with { IsAlwaysWritten = true };

    public Field Format2(Rule? brings = null) => this with { Since = 2, Brings = brings };

    public Field PerPeriod() => this with { Measure = Measure.PerPeriod };

    public Field From(double least) => this with { Least = least };

    /// <summary>Qualities may be negative from format 2 on.</summary>
    public double LeastIn(int format) => format == 1 ? Math.Max(0, Least) : Least;
}

/// <summary>The fields of one kind of object.</summary>
/// <param name="Noun">Its name in messages.</param>
/// <param name="Blank">The object with every default.</param>
/// <param name="Fields">Its fields, in the order in which they are written.</param>
internal sealed record Shape(string Noun, object Blank, Field[] Fields)
{
    /// <summary>Derives what follows from the fields that were read.</summary>
    public Func<object, object> Complete { get; init; } = read => read;

    /// <summary>Names an object in messages.</summary>
    public Func<object, string> Describe { get; init; } = _ => Noun;

    /// <summary>The rule that such an object puts in force by being there.</summary>
    public Rule? Brings { get; init; }

    /// <summary>
    /// The vessels, tanks and units at which an object's rules hold. If this is not given, they hold wherever those of
    /// its owner do, and for the plant that is everywhere.
    /// </summary>
    public Func<Instance, object, IEnumerable<string>>? Concerns { get; init; }

    public bool IsSet(Field field, object owner) =>
        field.Get(owner) switch
        {
            null => false,
            System.Collections.IEnumerable items and not string => items.Cast<object>().Any(),
            var value => !value.Equals(field.Get(Blank)),
        };

    public bool IsReplaced(Field field, object owner) =>
        field.ReplacedBy is { } name && IsSet(Array.Find(Fields, other => other.Name == name)!, owner);

    /// <summary>The rules that an object and its own fields put in force.</summary>
    public IEnumerable<Rule> RulesOf(object owner)
    {
        if (Brings is { } own)
            yield return own;
        foreach (var field in Fields)
        {
            if (field.Brings is { } rule && IsSet(field, owner))
                yield return rule;
        }
    }
}

/// <summary>Declares the fields of one type.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Performance",
    "CA1822",
    Justification = "An instance saves naming the type at every field."
)]
internal sealed class FieldsOf<T>
    where T : class
{
    public Field Text(string name, Func<T, string?> get, Func<T, string, T> set, string meaning) =>
        Of(name, FieldKind.Text, meaning, owner => get(owner), (owner, value) => set(owner, (string)value));

    public Field Number(string name, Func<T, object?> get, Func<T, double, T> set, string meaning) =>
        Of(name, FieldKind.Number, meaning, get, (owner, value) => set(owner, (double)value));

    public Field Whole(string name, Func<T, object?> get, Func<T, int, T> set, string meaning) =>
        Of(name, FieldKind.Whole, meaning, get, (owner, value) => set(owner, (int)value));

    public Field Period(string name, Func<T, object?> get, Func<T, int, T> set, Rounding rounding, string meaning) =>
        Whole(name, get, set, meaning) with
        {
            Kind = FieldKind.Period,
            Least = 1,
            Rounds = _ => rounding,
        };

    public Field Flag(string name, Func<T, object?> get, Func<T, bool, T> set, string meaning) =>
        Of(name, FieldKind.Flag, meaning, get, (owner, value) => set(owner, (bool)value));

    public Field Texts(string name, Func<T, object?> get, Func<T, IReadOnlyList<string>, T> set, string meaning) =>
        Of(name, FieldKind.Texts, meaning, get, (owner, value) => set(owner, (IReadOnlyList<string>)value));

    public Field Numbers(
        string name,
        Func<T, object?> get,
        Func<T, IReadOnlyDictionary<string, double>, T> set,
        string meaning
    ) =>
        Of(name, FieldKind.Numbers, meaning, get, (owner, value) =>
            set(owner, (IReadOnlyDictionary<string, double>)value)
        );

    public Field Quality(Func<T, object?> get, Func<T, IReadOnlyDictionary<string, double>, T> set) =>
        Numbers("quality", get, set, "The value of each component.").From(-Field.MaxNumber).Always() with
        {
            Keys = (true, false),
        };

    public Field Specs(
        Func<T, object?> get,
        Func<T, IReadOnlyDictionary<string, Spec>, T> set,
        string name = "spec",
        string meaning = "Limits by component, or in format 2 by crude for its share from 0 to 1."
    ) =>
        Of(name, FieldKind.Specs, meaning, get, (owner, value) => set(owner, (IReadOnlyDictionary<string, Spec>)value))
            .From(-Field.MaxNumber) with
        {
            Keys = (true, true),
        };

    public Field Objects<TItem>(
        string name,
        Shape items,
        Func<T, IReadOnlyList<TItem>> get,
        Func<T, IReadOnlyList<TItem>, T> set,
        string meaning
    )
        where TItem : class =>
        Of(name, FieldKind.Objects, meaning, get, (owner, value) =>
            set(owner, [.. ((IEnumerable<object>)value).Cast<TItem>()])
        ) with
        {
            Items = items,
        };

    public Field Of(string name, FieldKind kind, string meaning, Func<T, object?> get, Func<T, object, T> set) =>
        new(name, kind, meaning, owner => get((T)owner), (owner, value) => set((T)owner, value));
}
