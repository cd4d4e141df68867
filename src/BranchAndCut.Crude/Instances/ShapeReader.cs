using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>Reads objects by their declared fields.</summary>
internal sealed class ShapeReader(int format, string formatPlace)
{
    /// <summary>Set once the plant's own fields have been read, which come before its lists.</summary>
    private PlantCalendar? calendar;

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
                calendar = plant.Calendar;
        }
        return given.Done(shape.Complete(read));
    }

    private object? ValueOf(Field field, FieldReader given, bool isRequired, object soFar)
    {
        string name = field.Name;
        return field.Kind switch
        {
            FieldKind.Text => given.OptionalText(name, isRequired),
            FieldKind.Number => isRequired ? given.Number(name) : given.OptionalNumber(name),
            FieldKind.Whole => given.OptionalWhole(name, isRequired),
            FieldKind.Period => PeriodOf(field, given, isRequired, soFar),
            FieldKind.Flag => given.OptionalFlag(name),
            FieldKind.Date => DateOf(given, name),
            FieldKind.Texts => given.Texts(name, isRequired),
            FieldKind.Numbers => given.Map(name, (map, key) => map.Number(key)),
            FieldKind.Specs => given.Map(name, SpecOf),
            FieldKind.Demand => DemandOf(given, name, isRequired),
            _ => given.Objects(name, item => Read(field.Items!, item), isRequired),
        };
    }

    private static DateTime? DateOf(FieldReader given, string name)
    {
        object? value = given.Raw(name);
        if (value is string text)
            value = PlantCalendar.Parse(text);
        if (value is not (null or DateTime))
            given.Fail(name, $"{(value as InputFault)?.Cause ?? "expected a date and time, such as 2027-03-01T06:00"}");
        return value as DateTime?;
    }

    private int? PeriodOf(Field field, FieldReader given, bool isRequired, object soFar)
    {
        object? raw = given.Raw(field.Name);
        bool isDate =
            raw is DateTime
            || (
                raw is string text
                && text.Any(char.IsAsciiDigit)
                && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            );
        if (!isDate)
            return given.OptionalWhole(field.Name, isRequired);
        if (DateOf(given, field.Name) is not { } date)
            return null;
        if (calendar is null)
        {
            given.Fail(
                field.Name,
                $"a date needs the plant's start and periodHours{(format == 1 ? ", in format 2" : "")}"
            );
            return null;
        }

        var rounding = field.Rounds(soFar);
        int period = calendar.PeriodOf(date, rounding);
        // One moment on a period's edge would name no period at all.
        if (rounding == Rounding.EndsAfter && given.Raw("first") is { } first && first.Equals(raw))
            period = calendar.PeriodOf(date, Rounding.BeginsBefore);
        if (period < field.Least && !PlantCalendar.IsBeginning(rounding) && field.Least > 0)
            given.Fail(
                field.Name,
                $"{PlantCalendar.Show(date)} leaves no period, as the plant starts at {PlantCalendar.Show(calendar.Start)}"
            );
        return Math.Max((int)field.Least, period);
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
