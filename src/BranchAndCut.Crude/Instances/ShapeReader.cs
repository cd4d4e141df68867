using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>Reads objects by their declared fields.</summary>
internal sealed class ShapeReader(int format, string formatPlace, DatedFields dates)
{
    /// <summary>What to change so that a field of format 2 is allowed.</summary>
    private static string NeedsFormat2(string formatPlace) =>
        formatPlace.Length > 0
            ? $"this needs format 2; change \"format\" to 2 in {formatPlace}"
            : "this needs format 2; add \"format\": 2 at the top";

    public object Read(Shape shape, FieldReader given)
    {
        object read = shape.Blank;
        foreach (var field in shape.Fields)
        {
            bool isReplaced = field.ReplacedBy is { } other && given.Has(other);
            if (given.Has(field.Name) && field.Since > format)
                given.Fail(field.Name, $"{NeedsFormat2(formatPlace)}");
            else if (given.Has(field.Name) && isReplaced)
                given.Fail(field.Name, $"this cannot stand beside {field.ReplacedBy}, which takes its place");
            bool isRequired = format <= field.RequiredUntil && !isReplaced;
            if (ValueOf(field, given, isRequired, read) is { } value)
                read = field.Set(read, value);
            if (read is Instance plant)
                dates.Plant = plant;
        }
        read = shape.Complete(read);
        dates.Note(read, given);
        return given.Done(read);
    }

    private object? ValueOf(Field field, FieldReader given, bool isRequired, object soFar)
    {
        string name = field.Name;
        return field.Kind switch
        {
            FieldKind.Text => given.OptionalText(name, isRequired),
            FieldKind.Number => isRequired ? given.Number(name) : given.OptionalNumber(name),
            FieldKind.Whole => given.OptionalWhole(name, isRequired),
            FieldKind.Period => dates.PeriodOf(field, given, isRequired, soFar),
            FieldKind.Flag => given.OptionalFlag(name),
            FieldKind.Date => DatedFields.DateOf(given, name),
            FieldKind.Texts => given.Texts(name, isRequired),
            FieldKind.Numbers => given.Map(name, (map, key) => map.Number(key)),
            FieldKind.Specs => given.Map(name, SpecOf),
            FieldKind.Demand => DemandOf(given, name, isRequired),
            _ => given.Objects(name, item => Read(field.Items!, item), isRequired),
        };
    }

    private Spec SpecOf(FieldReader specs, string key)
    {
        if (specs.OptionalObject(key) is not { } spec)
            return new Spec(specs.Number(key), double.NaN);
        return spec.Done(
            format == 1
                ? new Spec(spec.Number("min"), spec.Number("max"))
                : new Spec(
                    spec.OptionalNumber("min") ?? double.NegativeInfinity,
                    spec.OptionalNumber("max") ?? double.PositiveInfinity
                )
        );
    }

    private VolumeRange? DemandOf(FieldReader given, string name, bool isRequired)
    {
        if (given.Raw(name) is not InputFields)
            return (isRequired ? given.Number(name) : given.OptionalNumber(name)) is { } exact
                ? new(exact, exact)
                : null;
        if (format == 1)
            given.Fail(name, $"{NeedsFormat2(formatPlace)}");
        var range = given.OptionalObject(name)!;
        return range.Done(
            new VolumeRange(range.OptionalNumber("min") ?? 0, range.OptionalNumber("max") ?? double.PositiveInfinity)
        );
    }
}
