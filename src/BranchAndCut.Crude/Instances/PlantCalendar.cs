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
    /// <summary>A date within a second of a period's edge lies on it.</summary>
    private const double EdgeHours = 1.0 / 3600;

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
        return Math.Abs(periods - Math.Round(periods)) * periodHours <= EdgeHours ? Math.Round(periods) : periods;
    }

    public int PeriodOf(DateTime date, Rounding rounding) =>
        Round(InPeriods((date - Start).TotalHours, PeriodHours), rounding);

    public DateTime BeginOf(int period) => EndOf(period - 1);

    public DateTime EndOf(int period) =>
        Start.AddSeconds(
            Math.Min(Math.Round(period * PeriodHours * 3600), Math.Floor((DateTime.MaxValue - Start).TotalSeconds) - 1)
        );

    /// <summary>Periods in words, with their dates if there are any.</summary>
    public static string Span(PlantCalendar? calendar, int first, int last)
    {
        string periods = first == last ? Invariant($"period {first}") : Invariant($"periods {first}-{last}");
        return calendar is null || first < 0
            ? periods
            : $"{periods} ({Show(calendar.BeginOf(first))}{(first == last ? "" : " to " + Show(calendar.EndOf(last)))})";
    }

    [GeneratedRegex(@"(?<=\d)T(?=\d)")]
    private static partial Regex TimeMark();

    [GeneratedRegex(@"^([0-9]{1,2})[./-]([0-9]{1,2})[./-]([0-9]{4})(.*)$")]
    private static partial Regex YearLast();
}
