using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>
/// The checks that follow from each field's declaration alone: its format, its range and its keys.
/// </summary>
internal sealed class RangeChecks(Instance instance, Faults faults)
{
    public void Check(Shape shape, object owner, string path)
    {
        if (path.Length > 0 && faults.Has(path))
            return;
        string Name() => shape == Shapes.Plant ? "" : ", for " + shape.Describe(owner);
        foreach (var field in shape.Fields)
        {
            if (field.Get(owner) is not { } value)
                continue;
            string at = path.Length == 0 ? field.Name : $"{path}.{field.Name}";
            bool isNewer =
                field.Since > instance.Format
                    ? shape.IsSet(field, owner)
                    : instance.Format == 1 && value is VolumeRange range && range.Min < range.Max;
            if (isNewer)
                faults.Add(at, $"this needs format 2");
            else
                CheckValue(field, value, at, Name);
        }
    }

    private void CheckValue(Field field, object value, string at, Func<string> name)
    {
        switch (value)
        {
            case double number:
                CheckNumber(field, number, at, name);
                break;
            case int whole:
                CheckNumber(field, whole, at, name);
                break;
            case VolumeRange range when range.Min.Equals(range.Max):
                CheckNumber(field, range.Min, at, name);
                break;
            case VolumeRange range:
                CheckLimits(field, range.Min, range.Max, at, name);
                break;
            case IReadOnlyDictionary<string, double> numbers:
                foreach (var (key, number) in numbers)
                {
                    if (IsKey(field, key, at))
                        CheckNumber(field, number, $"{at}.{key}", name);
                }
                break;
            case IReadOnlyDictionary<string, Spec> specs:
                foreach (var (key, spec) in specs)
                {
                    if (IsKey(field, key, at))
                        CheckLimits(
                            instance.Components.Contains(key) ? field : field with { Least = 0, Most = 1 },
                            spec.Min,
                            spec.Max,
                            $"{at}.{key}",
                            name
                        );
                }
                break;
            case IEnumerable<object> items when field.Items is { } shape:
                int index = 0;
                foreach (object item in items)
                    Check(shape, item, Invariant($"{at}[{index++}]"));
                break;
        }
    }

    private void CheckNumber(Field field, double number, string at, Func<string> name)
    {
        double least = field.LeastIn(instance.Format);
        if (!double.IsFinite(number))
            faults.Add(at, $"the value is not a finite number{name()}");
        else if (number < least && field.Kind == FieldKind.Period)
            faults.Add(at, $"{number} is before the first period, 1{name()}");
        else if (number < least && least == 0)
            faults.Add(at, $"{number} is negative{name()}");
        else if ((number < least || number > field.Most) && field.Most < Field.MaxNumber)
            faults.Add(at, $"{number} must lie between {least:G4} and the limit of {field.Most}{name()}");
        else if (Math.Abs(number) > Field.MaxNumber)
            faults.Add(at, $"{number} is above the limit of {Field.MaxNumber:0e0}{name()}");
        else if (number < least)
            faults.Add(at, $"{number} must be at least {least}{name()}");
    }

    private void CheckLimits(Field field, double min, double max, string at, Func<string> name)
    {
        if (faults.Has(at))
            return;
        if (instance.Format == 1 || !double.IsNegativeInfinity(min))
            CheckNumber(field, min, at + ".min", name);
        if (instance.Format == 1 || !double.IsPositiveInfinity(max))
            CheckNumber(field, max, at + ".max", name);
        if (min > max)
            faults.Add(at + ".min", $"min {min} is above max {max}{name()}");
    }

    private bool IsKey(Field field, string key, string at)
    {
        var crudes = instance.Crudes.Select(crude => crude.Name).Where(_ => field.Keys.Crudes);
        var known = field.Keys.Components ? instance.Components.Concat(crudes) : crudes;
        if (known.Contains(key))
            return true;
        string kinds =
            !field.Keys.Components ? "crudes"
            : crudes.Any() ? "components or crudes"
            : "components";
        faults.Add($"{at}.{key}", $"'{key}' is not among the {kinds}{Faults.Suggest(key, known)}");
        return false;
    }
}
