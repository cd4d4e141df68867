using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Schedules;

/// <summary>A tank, or a unit's feed, whose true mixture breaks its spec.</summary>
/// <param name="Tank">The tank or unit.</param>
/// <param name="Component">The component, or the crude whose share is limited.</param>
/// <param name="Period">The period.</param>
/// <param name="Quality">The mixture's value.</param>
/// <param name="Limit">The limit that it breaks.</param>
/// <param name="ShareOfWidth">The excess, as a share of the spec's width.</param>
public sealed record OffSpec(
    string Tank,
    string Component,
    int Period,
    double Quality,
    double Limit,
    double ShareOfWidth
)
{
    /// <summary>The breach in words.</summary>
    public override string ToString() => InWords(Period, null);

    /// <summary>The breaches in words, one line for each stretch of periods with the same mixture.</summary>
    internal static List<string> Describe(IReadOnlyList<OffSpec> breaches, PlantCalendar? calendar)
    {
        var lines = new List<string>();
        for (int i = 0, length; i < breaches.Count; i += length)
        {
            var first = breaches[i];
            length = 1;
            while (i + length < breaches.Count && breaches[i + length] == first with { Period = first.Period + length })
                length++;
            lines.Add(first.InWords(first.Period + length - 1, calendar));
        }
        return lines;
    }

    private string InWords(int last, PlantCalendar? calendar) =>
        Invariant(
            $"{Tank} in {PlantCalendar.Span(calendar, Period, last)}: {Component} is {Quality:G5}, {(Quality > Limit ? "above" : "below")} the limit {Limit:G5} by {ShareOfWidth:0.0#%} of the spec's width"
        );
}
