using System.Text.RegularExpressions;
using BranchAndCut.Crude.Files;

namespace BranchAndCut.Crude.Instances;

/// <summary>How a date becomes a period. Each way is the safe one for its field.</summary>
internal enum Rounding
{
    /// <summary>The first period that begins at or after the date, as for an arrival.</summary>
    BeginsAfter,

    /// <summary>The period under way at the date, as for the start of an outage.</summary>
    BeginsBefore,

    /// <summary>The last period that ends by the date, as for a deadline.</summary>
    EndsBefore,

    /// <summary>The period that is the first to end at or after the date, as for the end of an outage.</summary>
    EndsAfter,
}

/// <summary>Periods as local dates and times. Every day has 24 hours.</summary>
internal sealed partial record PlantCalendar(DateTime Start, double PeriodHours)
{
    /// <summary>
    /// Lengths within a second are the same. A typed or computed time within a minute of an edge lies on it.
    /// </summary>
    private const double SameHours = 1.0 / 3600,
        EdgeHours = 60.001 / 3600;

    private static readonly string[] Times = ["", " H:mm", " H:mm:ss", " H:mm:ss.FFFFFFF", " h:mm tt", " h:mm:ss tt"];
    private static readonly string[] Days =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy.M.d",
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
    ];

    public static string Iso(DateTime date) =>
        date.ToString(date.Second == 0 ? "yyyy-MM-dd'T'HH:mm" : "s", CultureInfo.InvariantCulture);

    public static string Show(DateTime date) => date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>
    /// The date, or else an <see cref="InputFault"/>. It never guesses which of two numbers is the month.
    /// </summary>
    public static object Parse(string text)
    {
        string plain = TimeMark().Replace(text.Trim().Replace(",", "", StringComparison.Ordinal), " ");
        if (YearLast().Match(plain) is { Success: true } match)
        {
            var (first, second) = (
                int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture),
                int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)
            );
            string year = match.Groups[3].Value;
            if (first != second && first <= 12 && second <= 12)
                return new InputFault(
                    Invariant(
                        $"the day and month of '{text}' could be swapped; write {year}-{second:00}-{first:00} or {year}-{first:00}-{second:00}"
                    )
                );
            plain = Invariant($"{year}-{Math.Min(first, second)}-{Math.Max(first, second)}{match.Groups[4].Value}");
        }
        string[] formats = [.. Days.SelectMany(day => Times.Select(time => day + time))];
        return DateTime.TryParseExact(
            plain,
            formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowInnerWhite,
            out var date
        )
            ? date
            : new InputFault($"'{text}' is not a local date and time, such as 2027-03-01T06:00");
    }

    /// <summary>The period for a moment, counted in periods from the start.</summary>
    public static int Round(double elapsed, Rounding rounding) =>
        (int)
            Math.Clamp(
                rounding switch
                {
                    Rounding.BeginsAfter => Math.Ceiling(elapsed) + 1,
                    Rounding.BeginsBefore => Math.Floor(elapsed) + 1,
                    Rounding.EndsBefore => Math.Floor(elapsed),
                    _ => Math.Ceiling(elapsed),
                },
                -1e9,
                1e9
            );

    public static bool IsBeginning(Rounding rounding) => rounding is Rounding.BeginsAfter or Rounding.BeginsBefore;

    /// <summary>A number of hours in periods, whole if it is that near.</summary>
    public static double InPeriods(double hours, double periodHours)
    {
        double periods = hours / periodHours;
        return Math.Abs(periods - Math.Round(periods)) * periodHours <= SameHours ? Math.Round(periods) : periods;
    }

    /// <summary>The periods from the start to a date.</summary>
    public double Elapsed(DateTime date)
    {
        double periods = (date - Start).TotalHours / PeriodHours,
            edge = Math.Round(periods);
        return Math.Abs(periods - edge) * PeriodHours <= Math.Min(EdgeHours, PeriodHours / 10) ? edge : periods;
    }

    public DateTime BeginOf(int period) => EndOf(period - 1);

    public DateTime EndOf(int period) =>
        Start.AddSeconds(
            Math.Min(Math.Round(period * PeriodHours * 3600), Math.Floor((DateTime.MaxValue - Start).TotalSeconds) - 1)
        );

    /// <summary>A period for a table: the date of its beginning, or else its number.</summary>
    public static object BeginCell(PlantCalendar? calendar, int period) => (object?)calendar?.BeginOf(period) ?? period;

    public static object EndCell(PlantCalendar? calendar, int period) => (object?)calendar?.EndOf(period) ?? period;

    /// <summary>Periods in words, from their beginning to their end if there are dates.</summary>
    public static string Span(PlantCalendar? calendar, int first, int last)
    {
        string periods = first == last ? Invariant($"period {first}") : Invariant($"periods {first}-{last}");
        if (calendar is null || first < 0)
            return periods;
        var (begin, end) = (calendar.BeginOf(first), calendar.EndOf(last));
        return $"{periods} ({Show(begin)} to {(begin.Date == end.Date ? end.ToString("HH:mm", CultureInfo.InvariantCulture) : Show(end))})";
    }

    /// <summary>
    /// A period in words, with the date that a field would hold for it: its beginning, or else its end.
    /// </summary>
    public static string Edge(PlantCalendar? calendar, int period, bool isBeginning) =>
        calendar is null ? Invariant($"period {period}")
        : isBeginning ? Invariant($"period {period} (from {Show(calendar.BeginOf(period))})")
        : Invariant($"period {period} (until {Show(calendar.EndOf(period))})");

    [GeneratedRegex(@"(?<=\d)T(?=\d)")]
    private static partial Regex TimeMark();

    [GeneratedRegex(@"^([0-9]{1,2})[./-]([0-9]{1,2})[./-]([0-9]{4})(.*)$")]
    private static partial Regex YearLast();
}
