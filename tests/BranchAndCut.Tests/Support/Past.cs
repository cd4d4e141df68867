using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Tests.Support;

internal static class Past
{
    /// <summary>A schedule's flows up to a period, rounded so that they can be compared.</summary>
    public static HashSet<(string, string, int, double)> Of(Schedule schedule, int until) =>
        [
            .. schedule
                .Flows.Where(flow => flow.Period <= until)
                .Select(flow => (flow.From, flow.To, flow.Period, Math.Round(flow.Volume, 4))),
        ];
}
