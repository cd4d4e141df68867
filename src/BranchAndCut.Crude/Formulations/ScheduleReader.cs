using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>Turns a solution of the model into a schedule.</summary>
internal static class ScheduleReader
{
    /// <summary>Tidying may move a figure by this much, in the model's unit.</summary>
    private const double TidyShift = 1e-10;

    /// <summary>The schedule with the qualities that its blending gives: true ones, or the model's.</summary>
    public static Schedule Read(CrudeModel crude, double[] point)
    {
        var schedule = new Mixing(new Movements(crude.Network, ReadVolumes(crude, point))).TrueSchedule();
        return crude.Plan.Blending == Blending.Exact
            ? schedule
            : schedule with
            {
                Flows = [.. schedule.Flows.Select(flow => WithModelQualities(crude, point, flow))],
            };
    }

    /// <summary>The schedule with no qualities, and no dust.</summary>
    public static Schedule ReadVolumes(CrudeModel crude, double[] point)
    {
        var instance = crude.Instance;
        var berthings = crude
            .Vessels.OrderBy(terms => terms.Index)
            .Select(terms => new Berthing(
                terms.Vessel.Name,
                (int)Math.Round(terms.First.ValueAt(point)),
                (int)Math.Round(terms.Last.ValueAt(point))
            ))
            .ToList();
        var sets = new Dictionary<string, List<string>[]>();
        foreach (var group in crude.Units)
            AssignUnits(crude, group, point, sets);

        var (flows, none) = (new List<Flow>(), new Dictionary<string, double>());
        var tanks = crude.Tanks.ToDictionary(tank => tank.Tank.Name);
        void Add(Line line, int t, Expression flow, int? parcel)
        {
            double volume = flow.ValueAt(point) * crude.VolumeUnit;
            if (volume > crude.Network.Sizes.Dust)
                flows.Add(new Flow(line.From, line.To, t, Tidy(volume, crude.VolumeUnit), none) { Parcel = parcel });
        }
        for (int t = 1; t <= instance.Periods; t++)
        {
            foreach (var terms in crude.Lines)
            {
                var line = terms.Line;
                if (sets.TryGetValue(line.To, out var set))
                    Add(
                        line,
                        t,
                        !set[t - 1].Contains(line.From) ? 0
                            : terms.Flow.Count > 0 ? terms.Flow[t]
                            : tanks[line.From].Feed[t],
                        null
                    );
                bool hasParcels = crude.Network.VesselNamed(line.From) is { Parcels.Count: > 0 };
                for (int parcel = 0; parcel < terms.Parcels.Count; parcel++)
                    Add(line, t, terms.Parcels[parcel][t], hasParcels ? parcel + 1 : null);
            }
        }
        return new Schedule(
            berthings,
            [.. instance.Units.Select(unit => FeedOf(unit.Name, sets[unit.Name], flows))],
            flows
        )
        {
            Origin = ScheduleOrigin.Of(instance),
        };
    }

    /// <summary>A unit's feed from its sets of tanks, with each period's largest feeder.</summary>
    public static Feed FeedOf(string unit, IReadOnlyList<IReadOnlyList<string>> sets, IReadOnlyList<Flow> flows)
    {
        var fed = flows.Where(flow => flow.To == unit).ToLookup(flow => flow.Period);
        string Largest(IReadOnlyList<string> set, int t) =>
            set.Count <= 1
                ? set.ElementAtOrDefault(0) ?? ""
                : set.MaxBy(tank => fed[t].Sum(flow => flow.From == tank ? flow.Volume : 0))!;
        return new Feed(unit, [.. sets.Select((set, index) => Largest(set, index + 1))])
        {
            TankSets = sets.Any(set => set.Count > 1) ? sets : null,
        };
    }

    /// <summary>Removes the LP's last-digit noise, so that 49.99999999999999 reads 50.</summary>
    private static double Tidy(double value, double unit)
    {
        double tidy = double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Math.Abs(tidy - value) <= TidyShift * unit ? tidy : value;
    }

    /// <summary>
    /// Among merged units, a tank that stays keeps its unit, and newcomers take the units that fall free.
    /// </summary>
    private static void AssignUnits(
        CrudeModel crude,
        UnitGroup group,
        double[] point,
        Dictionary<string, List<string>[]> sets
    )
    {
        foreach (var unit in group.Units)
            sets[unit.Name] = new List<string>[crude.Periods];
        for (int t = 1; t <= crude.Periods; t++)
        {
            var feeding = group
                .Links.Where(link => link.Feeds[t].ValueAt(point) > 0.5)
                .Select(link => link.Tank.Name)
                .ToList();
            var free = group.Units.Select(unit => sets[unit.Name]).ToList();
            if (free is [var only])
            {
                only[t - 1] = feeding;
                continue;
            }
            foreach (var tanks in free)
            {
                if (t > 1 && feeding.Remove(tanks[t - 2][0]))
                    tanks[t - 1] = tanks[t - 2];
            }
            free.RemoveAll(tanks => tanks[t - 1] is not null);
            for (int i = 0; i < free.Count; i++)
                free[i][t - 1] = [feeding[i]];
        }
    }

    /// <summary>A property that the model does not follow keeps its true value.</summary>
    private static Flow WithModelQualities(CrudeModel crude, double[] point, Flow flow)
    {
        if (!crude.Blends.ByTank.TryGetValue(flow.From, out var blend))
            return flow;
        int outlet = blend.OutletOf(crude.Lines[crude.Network.LineBetween(flow.From, flow.To)!.Value]);
        double volume = blend.Stock.Outlets[outlet].Flow[flow.Period].ValueAt(point);
        var quality = new Dictionary<string, double>(flow.Quality);
        double? margin = null;
        foreach (int property in blend.Properties)
        {
            var form = blend.FormOf(property);
            if (form.Weights.Length == 0 && crude.Plan.IsLiteral)
                continue;
            double value = form.Constant;
            for (int k = 0; k < form.Weights.Length; k++)
                value += form.Weights[k] * blend.Tracks[k].Amounts[outlet][flow.Period].ValueAt(point) / volume;
            var (least, most) = blend.RangeOf(property);
            value = Math.Clamp(Tidy(value, Math.Abs(value)), least, most);
            if (property == crude.Network.Assays.Margin)
                margin = value;
            else
                quality[crude.Network.Assays.Keys[property]] = value;
        }
        return flow with { Quality = quality, Margin = margin };
    }
}
