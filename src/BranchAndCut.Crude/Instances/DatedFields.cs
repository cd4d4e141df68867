using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>
/// Reads the fields that name a period by its number or by a date, and warns of what is legal but surely a slip.
/// </summary>
/// <param name="isTable">Whether the input is a workbook or CSV, where a date may have lost its format.</param>
internal sealed class DatedFields(bool isTable)
{
    /// <summary>
    /// No vessel waits for so many days, and a date so many days off the horizon most likely has the wrong year.
    /// </summary>
    private const int LongestWait = 14,
        NearlyAYear = 300;

    private const int SerialYears = 30;

    /// <summary>The moments that dates gave to the fields of each object, in periods from the start.</summary>
    private readonly Dictionary<FieldReader, Dictionary<string, double>> moments = [];
    private readonly List<(object Owner, FieldReader Given)> dated = [];

    /// <summary>The plant's own fields, which are read before its lists.</summary>
    public Instance? Plant { get; set; }

    public static DateTime? DateOf(FieldReader given, string name)
    {
        object? value = given.Raw(name);
        if (value is string text)
            value = PlantCalendar.Parse(text);
        if (value is not (null or DateTime))
            given.Fail(name, $"{(value as InputFault)?.Cause ?? "expected a date and time, such as 2027-03-01T06:00"}");
        return value as DateTime?;
    }

    public int? PeriodOf(Field field, FieldReader given, bool isRequired, object soFar)
    {
        object? raw = given.Raw(field.Name);
        if (
            raw is string text
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double typed)
        )
            raw = typed;
        if (raw is double number)
            CheckNumber(given, field.Name, number);
        if (raw is not DateTime && !(raw is string words && words.Any(char.IsAsciiDigit)))
            return given.OptionalWhole(field.Name, isRequired);
        if (DateOf(given, field.Name) is not { } date)
            return null;
        if (Plant?.Calendar is not { } calendar)
        {
            given.Fail(
                field.Name,
                $"a date needs the plant's start and periodHours{(Plant?.Format == 1 ? ", in format 2" : "")}"
            );
            return null;
        }

        moments.TryAdd(given, []);
        double moment = moments[given][field.Name] = calendar.Elapsed(date);
        var rounding = field.Rounds(soFar);
        // One moment on a period's edge would name no period at all.
        bool isInstant = rounding == Rounding.EndsAfter && MomentOf(given, "first") == moment;
        int period = PlantCalendar.Round(moment, isInstant ? Rounding.BeginsBefore : rounding);
        if (period < field.Least && !PlantCalendar.IsBeginning(rounding) && field.Least > 0)
            given.Fail(
                field.Name,
                $"{PlantCalendar.Show(date)} leaves no period, as the plant starts at {PlantCalendar.Show(calendar.Start)}"
            );
        else if (DistanceSlip(date, calendar, soFar is Vessel) is { } slip)
            given.Warn(field.Name, slip);
        // A date typed alone into a cell that shows times cannot be told from midnight, unless no period ends then.
        bool isAlone = raw is string day ? !day.Contains(':') : date == date.Date && !double.IsInteger(moment);
        if (isAlone && !PlantCalendar.IsBeginning(rounding) && date < DateTime.MaxValue.Date)
            given.Warn(
                field.Name,
                $"a date alone means {PlantCalendar.Show(date)}, so that day itself does not count; for the whole day write {PlantCalendar.Show(date.AddDays(1))}"
            );
        return Math.Max((int)field.Least, period);
    }

    /// <summary>Is told of each object once it has been read.</summary>
    public void Note(object owner, FieldReader given)
    {
        if (moments.ContainsKey(given))
            dated.Add((owner, given));
    }

    /// <summary>The valid plant with what rounding each field by itself has left unsafe mended, or warned of.</summary>
    public Instance Completed(Instance plant)
    {
        if (dated.Count == 0)
            return plant;
        List<Order> orders = [.. plant.Orders];
        List<StockTarget> targets = [.. plant.StockTargets];
        foreach (var (owner, given) in dated)
        {
            var (first, last) = (MomentOf(given, "first"), MomentOf(given, "last"));
            if (owner is Order order && SafeWindows.CapOf(order, first, last) is { } cap)
                orders.Add(cap);
            if (owner is StockTarget target && first is { } moment)
                Cover(targets, target, moment, isInstant: first == last, given, plant);
            if (
                owner is Outage outage
                && plant.Units.Any(unit => unit.Name == outage.Name)
                && (IsInsideAPeriod(first, plant) || IsInsideAPeriod(last, plant))
            )
                given.Warn(
                    "name",
                    $"{outage.Name} stands still for all of {PlantCalendar.Span(plant.Calendar, outage.First, outage.Last)}, which is longer than its outage"
                );
            if (owner is Campaign campaign && (IsInsideAPeriod(first, plant) || IsInsideAPeriod(last, plant)))
                given.Warn(
                    "unit",
                    $"limits change only between periods, so this campaign lasts for {PlantCalendar.Span(plant.Calendar, campaign.First, campaign.Last)}"
                );
        }
        WarnOfTurns();
        return plant with { Orders = orders, StockTargets = targets };
    }

    private static bool IsInsideAPeriod(double? moment, Instance plant) =>
        moment > 0 && moment < plant.Periods && !double.IsInteger(moment.Value);

    /// <summary>
    /// A first date on an edge names the period that begins there, unless it is the target's only moment.
    /// </summary>
    private static void Cover(
        List<StockTarget> targets,
        StockTarget target,
        double moment,
        bool isInstant,
        FieldReader given,
        Instance plant
    )
    {
        int index = targets.FindIndex(other => ReferenceEquals(other, target));
        if (double.IsInteger(moment))
        {
            if (isInstant && moment >= 1)
                targets[index] = target with { First = target.First - 1, Last = target.First - 1 };
            return;
        }
        var (covering, early) = SafeWindows.From(moment, target, plant);
        targets[index] = covering;
        if (early is null)
            return;
        targets.Add(early);
        given.Warn(
            "first",
            Invariant(
                $"to reach {target.Min} by then at an even rate, the tanks must hold {early.Min:G6} at the end of period 1"
            )
        );
    }

    private double? MomentOf(FieldReader given, string name) =>
        moments[given].TryGetValue(name, out double moment) ? moment : null;

    /// <summary>Vessels of one period dock in the file's order, whatever their times.</summary>
    private void WarnOfTurns()
    {
        var arrivals = dated
            .Where(entry => entry.Owner is Vessel)
            .Select(entry => (Vessel: (Vessel)entry.Owner, entry.Given, Moment: MomentOf(entry.Given, "arrival")));
        foreach (
            var (ahead, behind) in arrivals
                .GroupBy(entry => entry.Vessel.Arrival)
                .SelectMany(tied => tied.Zip(tied.Skip(1)))
        )
        {
            if (behind.Moment < ahead.Moment)
                behind.Given.Warn(
                    "arrival",
                    $"{behind.Vessel.Name} comes before {ahead.Vessel.Name}, but docks after it, as both count for one period; list it first to keep its turn"
                );
        }
    }

    private string? DistanceSlip(DateTime date, PlantCalendar calendar, bool isOfVessel)
    {
        double before = (calendar.Start - date).TotalDays,
            after = (date - calendar.EndOf(Plant!.Periods)).TotalDays;
        string? distance =
            before > (isOfVessel ? LongestWait : NearlyAYear) ? Invariant($"{before:0} days before the plant's start")
            : after > NearlyAYear ? Invariant($"{after:0} days after the horizon's end")
            : null;
        return distance is null ? null : $"{PlantCalendar.Show(date)} is {distance}; check its year and month";
    }

    /// <summary>
    /// A spreadsheet keeps a date as a count of days, and some programs write 20270314. Tables with a calendar never
    /// held such a period, but JSON and undated plants may, for "never", so there it is only a warning.
    /// </summary>
    private void CheckNumber(FieldReader given, string name, double number)
    {
        const double FirstSerial = 10_000,
            LastSerial = 200_000;
        int year = Plant?.Start?.Year ?? 2030;
        DateTime? date =
            number is >= FirstSerial and < LastSerial ? DateTime.FromOADate(number)
            : DateTime.TryParseExact(
                Invariant($"{number}"),
                "yyyyMMdd",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var day
            )
                ? day
            : null;
        if (date is not { } meant || Math.Abs(meant.Year - year) > SerialYears)
            return;
        string doubt = Invariant(
            $"{number} looks like the date {PlantCalendar.Show(meant.AddSeconds(0.5))} rather than a period"
        );
        if (isTable && Plant?.Calendar is not null)
            given.Fail(name, $"{doubt}; format the cell as a date, or type the date");
        else
            given.Warn(name, doubt);
    }
}
