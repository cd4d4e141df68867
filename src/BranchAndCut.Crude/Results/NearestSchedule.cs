using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude;

/// <summary>A limit that is missed in a stretch of periods.</summary>
/// <param name="Rule">The rule's number in the model.</param>
/// <param name="Subject">The vessel, tank, unit, pipeline or line.</param>
/// <param name="First">The first period; 1 for a limit on the whole horizon.</param>
/// <param name="Last">The last period.</param>
/// <param name="Amount">By how much at the worst, in the limit's own unit: a volume, a quality, periods or a
/// count.</param>
/// <param name="Message">The worst of it, in words.</param>
public sealed record Breach(int Rule, string Subject, int First, int Last, double Amount, string Message)
{
    internal string InWords(PlantCalendar? calendar) =>
        $"rule {Rule}, {PlantCalendar.Span(calendar, First, Last)}: {Message}";
}

/// <summary>
/// The schedule that came nearest to a plant's limits, where none was found that keeps them. It is not valid.
/// </summary>
/// <param name="Schedule">The schedule, with its qualities under true mixing.</param>
/// <param name="Breaches">All that it misses.</param>
public sealed record NearestSchedule(Schedule Schedule, IReadOnlyList<Breach> Breaches)
{
    internal const string Headline = "The nearest schedule, which is NOT VALID";

    /// <summary>Joins the verifier's findings of consecutive periods.</summary>
    internal static NearestSchedule Of(Schedule schedule, IEnumerable<Violation> violations, int periods)
    {
        var breaches = new List<Breach>();
        foreach (var kind in violations.GroupBy(fault => (fault.Rule, fault.Excess.Subject, fault.Excess.Key)))
        {
            Breach? open = null;
            foreach (var fault in kind.OrderBy(fault => fault.Period))
            {
                var (first, last) =
                    fault.Period == 0 ? (1, periods) : (fault.Excess.First ?? fault.Period, fault.Period);
                var next = new Breach(fault.Rule, kind.Key.Subject, first, last, fault.Excess.Amount, fault.Message);
                if (open is not null && first == last && first >= open.Last && first <= open.Last + 1)
                    breaches[^1] = open = (next.Amount > open.Amount ? next : open) with
                    {
                        First = open.First,
                        Last = last,
                    };
                else
                    breaches.Add(open = next);
            }
        }
        return new(schedule, [.. breaches.OrderBy(breach => breach.First)]);
    }
}
