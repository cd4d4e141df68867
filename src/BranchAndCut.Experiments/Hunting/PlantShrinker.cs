using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Crude.Verifying;

namespace BranchAndCut.Experiments.Hunting;

/// <summary>Makes a plant as small and plain as it can be while it still shows a fault.</summary>
internal static class PlantShrinker
{
    private const int MaxTries = 400;

    public static Instance Shrink(Instance plant, Func<Instance, bool> stillFails)
    {
        int tries = 0;
        bool hasShrunk = true;
        while (hasShrunk)
        {
            hasShrunk = false;
            // After a success the same place is tried again, as another simplification has moved there.
            int place = 0;
            while (tries < MaxTries && Simpler(plant).ElementAtOrDefault(place) is { } candidate)
            {
                bool isValid = InstanceValidator.IsValid(candidate);
                tries += isValid ? 1 : 0;
                if (!isValid || !stillFails(candidate))
                    place++;
                else
                {
                    plant = candidate;
                    hasShrunk = true;
                }
            }
        }
        return plant;
    }

    /// <summary>What a smaller plant leaves of a schedule, if that is valid.</summary>
    public static Schedule? Remainder(Instance plant, Schedule schedule)
    {
        bool IsValid(Schedule candidate) => Verifier.Check(plant, candidate).Violations.Count == 0;
        if (IsValid(schedule))
            return schedule;
        var network = new Network(plant);
        var left = new Schedule(
            [.. schedule.Berthings.Where(stay => network.VesselNamed(stay.Vessel) is not null)],
            [
                .. from feed in schedule.Feeds
                where plant.Units.Any(unit => unit.Name == feed.Unit)
                select new Feed(feed.Unit, [.. feed.Tanks.Take(plant.Periods)])
                {
                    TankSets = feed.TankSets?.Take(plant.Periods).ToList(),
                },
            ],
            [
                .. schedule.Flows.Where(flow =>
                    flow.Period <= plant.Periods && network.LineBetween(flow.From, flow.To) is not null
                ),
            ]
        );
        return
            ShapeChecks.Check(network.Instance, left).Count == 0
            && new Mixing(new Movements(network, left)).TrueSchedule() is var mixed
            && IsValid(mixed)
            ? mixed
            : null;
    }

    private static IEnumerable<Instance> Simpler(Instance plant)
    {
        if (plant.Periods > 1)
            yield return plant with
            {
                Periods = plant.Periods - 1,
            };
        if (plant.Components.Count > 0)
            yield return WithoutComponent(plant, plant.Components[^1]);
        foreach (
            string name in plant
                .Vessels.Select(vessel => vessel.Name)
                .Concat(plant.Units.Select(unit => unit.Name))
                .Concat(plant.Tanks.Select(tank => tank.Name))
        )
            yield return Without(plant, name);
        foreach (object simpler in WithAFieldReset(Shapes.Plant, plant, plant.Format))
            yield return (Instance)simpler;
    }

    private static IEnumerable<object> WithAFieldReset(Shape shape, object owner, int format)
    {
        foreach (var field in shape.Fields.Where(field => shape.IsSet(field, owner)))
        {
            if (field.Items is { } inner)
            {
                var items = ((IEnumerable<object>)field.Get(owner)!).ToList();
                for (int index = 0; index < items.Count; index++)
                {
                    int at = index;
                    yield return field.Set(owner, items.Where((_, i) => i != at).ToList());
                    foreach (object item in WithAFieldReset(inner, items[at], format))
                        yield return field.Set(owner, items.Select((old, i) => i == at ? item : old).ToList());
                }
            }
            else if (
                field.Name is not ("format" or "name")
                && !shape.IsReplaced(field, owner)
                && (format > field.RequiredUntil || field.Name.EndsWith("Cost", StringComparison.Ordinal))
                && field.Get(shape.Blank) is { } plain
            )
                yield return field.Set(owner, plain);
        }
    }

    private static Instance Without(Instance plant, string name) =>
        plant.Without([name]) with
        {
            StorageTanks = [.. plant.StorageTanks.Where(tank => tank.Name != name)],
            ChargingTanks = [.. plant.ChargingTanks.Where(tank => tank.Name != name)],
            Units = [.. plant.Units.Where(unit => unit.Name != name)],
            Campaigns = [.. plant.Campaigns.Where(campaign => campaign.Unit != name)],
            Waivers = [.. plant.Waivers.Where(waiver => waiver.Name != name)],
            Lines = [.. plant.Lines.Where(line => line.From != name && line.To != name)],
        };

    private static Instance WithoutComponent(Instance plant, string component)
    {
        Dictionary<string, T> Rest<T>(IReadOnlyDictionary<string, T> values) =>
            values.Where(entry => entry.Key != component).ToDictionary();
        Tank Plain(Tank tank) => tank with { Quality = Rest(tank.Quality), Measured = Rest(tank.Measured) };
        plant = plant.WithSpecs(Rest);
        return plant with
        {
            Components = [.. plant.Components.Where(other => other != component)],
            Crudes = [.. plant.Crudes.Select(crude => crude with { Quality = Rest(crude.Quality) })],
            Vessels = [.. plant.Vessels.Select(vessel => vessel with { Quality = Rest(vessel.Quality) })],
            StorageTanks = [.. plant.StorageTanks.Select(Plain)],
            ChargingTanks = [.. plant.ChargingTanks.Select(Plain)],
        };
    }
}
