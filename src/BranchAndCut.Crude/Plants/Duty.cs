using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Plants;

/// <summary>Periods in which a unit has the same limits: its own, or a campaign's in their place.</summary>
internal sealed record Duty(int First, int Last, double MinRate, double MaxRate, IReadOnlyDictionary<string, Spec> Spec)
{
    /// <summary>A unit's duties in order, which cover the horizon.</summary>
    public static List<Duty> AllOf(Instance plant, Unit unit)
    {
        var own = new Duty(1, plant.Periods, unit.MinRate, unit.MaxRate ?? double.PositiveInfinity, unit.Spec);
        var duties = new List<Duty>();
        int next = 1;
        foreach (
            var campaign in plant
                .Campaigns.Where(campaign => campaign.Unit == unit.Name)
                .OrderBy(campaign => campaign.First)
        )
        {
            if (campaign.First > next)
                duties.Add(own with { First = next, Last = campaign.First - 1 });
            var spec = campaign.Spec.Concat(unit.Spec).DistinctBy(entry => entry.Key).ToDictionary();
            duties.Add(
                new(
                    campaign.First,
                    campaign.Last,
                    campaign.MinRate ?? own.MinRate,
                    campaign.MaxRate ?? own.MaxRate,
                    spec
                )
            );
            next = campaign.Last + 1;
        }
        if (next <= plant.Periods)
            duties.Add(own with { First = next });
        return plant.Waivers.Count == 0
            ? duties
            :
            [
                .. from duty in duties
                from part in plant.BetweenWaivers(unit.Name, duty.First, duty.Last)
                select duty with
                {
                    First = part.First,
                    Last = part.Last,
                    Spec = plant.Waived(unit.Name, duty.Spec, part.First),
                },
            ];
    }
}
