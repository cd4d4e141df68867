using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Diagnosis;

/// <summary>
/// What any result should say of its plant: what opens beyond a limit, and what the horizon leaves out.
/// </summary>
internal static class PlantNotices
{
    public static IEnumerable<string> Of(Instance instance)
    {
        foreach (string breach in instance.Tanks.SelectMany(tank => OpeningBreaches.InWords(instance, tank)))
            yield return breach;
        string LeftOut(string what, int period) =>
            $"{what} is due in {PlantCalendar.Span(instance.Calendar, period, period)}, after the horizon, and is left out";
        foreach (var vessel in instance.LateVessels)
            yield return LeftOut(vessel.Name, vessel.Arrival);
        foreach (var order in instance.LateOrders)
            yield return LeftOut(Shapes.Order.Describe(order), order.First);
        foreach (var target in instance.StockTargets.Where(target => target.First > instance.Periods))
            yield return LeftOut(Shapes.StockTarget.Describe(target), target.First);
        foreach (var campaign in instance.Campaigns.Where(campaign => campaign.Last > instance.Periods))
        {
            if (campaign.First > instance.Periods)
                yield return LeftOut($"a campaign of {campaign.Unit}", campaign.First);
            else if (campaign.Demand is not null)
                yield return $"{Shapes.Campaign.Describe(campaign)} ends after the horizon, so its demand counts in proportion";
        }
    }
}
