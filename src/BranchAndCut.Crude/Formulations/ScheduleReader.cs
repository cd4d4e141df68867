namespace BranchAndCut.Crude.Formulations;

/// <summary>Turns a solution of the model into a schedule.</summary>
internal static class ScheduleReader
{
    public static Schedule Read(CrudeModel crude, double[] point)
    {
        var instance = crude.Instance;
        var network = crude.Builder.Network;
        var berthings = crude
            .Supply.Vessels.OrderBy(terms => terms.Index)
            .Select(terms => new Berthing(
                terms.Vessel.Name,
                (int)Math.Round(terms.First.ValueAt(point)),
                (int)Math.Round(terms.Last.ValueAt(point))
            ))
            .ToList();
        var tanksOf = new Dictionary<string, string[]>();
        foreach (var group in crude.Groups)
            AssignUnits(crude, group, point, tanksOf);
        var terms = crude.Tanks.ToDictionary(tank => tank.Tank.Name);
        var tracks = crude.Tracks.ToLookup(track => track.Tank.Name);

        var flows = new List<Flow>();
        for (int t = 1; t <= instance.Periods; t++)
        {
            for (int index = 0; index < instance.Lines.Count; index++)
            {
                var line = instance.Lines[index];
                double volume = crude.Supply.Flows[index]?[t].ValueAt(point)
                    ?? (tanksOf[line.To][t - 1] == line.From ? terms[line.From].Feed[t].ValueAt(point) : 0);
                if (volume < 1e-9)
                    continue;
                var quality = instance.Components.ToDictionary(
                    component => component,
                    component => network.InitialQuality(line.From, component)
                );
                foreach (var track in tracks[line.From])
                {
                    double amount = track
                        .Amounts[track.Outlets.FindIndex(outlet => outlet.Lines.Contains(index))][t]
                        .ValueAt(point);
                    quality[track.Component] = Math.Clamp(
                        Tidy(track.Spec.Min + track.Width * amount / volume),
                        track.Spec.Min,
                        track.Spec.Max
                    );
                }
                flows.Add(new(line.From, line.To, t, Tidy(volume * crude.VolumeUnit), quality));
            }
        }
        var schedule = new Schedule(
            berthings,
            [.. instance.Units.Select(unit => new Feed(unit.Name, tanksOf[unit.Name]))],
            flows
        );
        return instance.ChargingTanks.All(tank => tank.Spec.Count == instance.Components.Count)
            ? schedule
            : WithUntrackedQualities(network, schedule);
    }

    /// <summary>Removes the LP's last-digit noise, so that 49.99999999999999 reads 50.</summary>
    private static double Tidy(double value) =>
        double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A tank that stays keeps its unit; newcomers take the units that fall free.</summary>
    private static void AssignUnits(
        CrudeModel crude,
        UnitGroup group,
        double[] point,
        Dictionary<string, string[]> tanksOf
    )
    {
        foreach (var unit in group.Units)
            tanksOf[unit.Name] = new string[crude.Periods];
        for (int t = 1; t <= crude.Periods; t++)
        {
            var feeding = group
                .Links.Where(link => link.Feeds[t].ValueAt(point) > 0.5)
                .Select(link => link.Tank.Name)
                .ToList();
            var free = group.Units.Select(unit => tanksOf[unit.Name]).ToList();
            foreach (string[] tanks in free)
            {
                if (t > 1 && feeding.Remove(tanks[t - 2]))
                    tanks[t - 1] = tanks[t - 2];
            }
            free.RemoveAll(tanks => tanks[t - 1] is not null);
            for (int i = 0; i < free.Count; i++)
                free[i][t - 1] = feeding[i];
        }
    }

    /// <summary>The model does not follow a component that a charging tank has no spec for, so its feed states the true mixture.</summary>
    private static Schedule WithUntrackedQualities(Network network, Schedule schedule)
    {
        var mixing = new Mixing(new Movements(network, schedule));
        var charging = network.Instance.ChargingTanks.ToDictionary(tank => tank.Name);
        return schedule with
        {
            Flows =
            [
                .. schedule.Flows.Select(flow =>
                    !charging.TryGetValue(flow.From, out var tank)
                        ? flow
                        : flow with
                        {
                            Quality = flow.Quality.ToDictionary(
                                entry => entry.Key,
                                entry =>
                                    tank.Spec.ContainsKey(entry.Key)
                                        ? entry.Value
                                        : mixing.Quality(tank.Name, entry.Key, flow.Period)
                            ),
                        }
                ),
            ],
        };
    }
}
