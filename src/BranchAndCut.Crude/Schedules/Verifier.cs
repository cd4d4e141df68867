namespace BranchAndCut.Crude.Schedules;

/// <summary>A broken rule.</summary>
/// <param name="Rule">The rule's number in the model, from 1 to 11; 0 if the schedule does not fit the instance.</param>
/// <param name="Message">The place and the cause.</param>
public sealed record Violation(int Rule, string Message);

/// <summary>What the verifier found.</summary>
/// <param name="Violations">The broken rules; empty if the schedule is valid.</param>
/// <param name="Costs">The recomputed cost; null if the schedule does not fit the instance.</param>
/// <param name="OffSpec">The breaches under true mixing. They are violations only under exact blending.</param>
public sealed record Verification(IReadOnlyList<Violation> Violations, Costs? Costs, IReadOnlyList<OffSpec> OffSpec);

/// <summary>Checks a schedule against the rules by arithmetic. It shares no code with the formulations.</summary>
public sealed class Verifier
{
    /// <summary>Volumes may be off by this share of the plant's typical volume.</summary>
    private const double RelativeTolerance = 2e-6;

    private readonly Instance instance;
    private readonly Network network;
    private readonly Schedule schedule;
    private readonly Movements moved;
    private readonly double tolerance;
    private readonly List<Violation> violations = [];

    private Verifier(Network network, Schedule schedule)
    {
        instance = network.Instance;
        this.network = network;
        this.schedule = schedule;
        moved = new Movements(network, schedule);
        tolerance = RelativeTolerance * network.TypicalVolume;
    }

    /// <summary>Checks all rules and recomputes the cost.</summary>
    /// <exception cref="InvalidInputException">The instance is not valid.</exception>
    public static Verification Check(Instance instance, Schedule schedule, Blending blending = Blending.Linear)
    {
        InstanceValidator.ThrowIfInvalid(instance);
        var verifier = new Verifier(new Network(instance), schedule);
        verifier.CheckShape();
        if (verifier.violations.Count > 0)
            return new(verifier.violations, null, []);
        verifier.CheckVessels();
        verifier.CheckTanks();
        verifier.CheckLines();
        verifier.CheckUnits();
        QualityRules.Check(verifier.moved, verifier.tolerance, verifier.Fail);
        var offSpec = new Mixing(verifier.moved).Breaches();
        if (blending == Blending.Exact)
            verifier.violations.AddRange(offSpec.Select(breach => new Violation(10, $"under true mixing, {breach}")));
        return new(verifier.violations, verifier.Cost(), offSpec);
    }

    /// <summary>Compares the figures that a result states with the recomputed ones, allowing for six printed digits.</summary>
    internal static IEnumerable<Violation> CheckStatedCosts(Costs actual, double? objective, Costs? stated)
    {
        (string Name, double? Stated, double Actual)[] figures =
        [
            ("objective", objective, actual.Total),
            ("unloading cost", stated?.Unloading, actual.Unloading),
            ("waiting cost", stated?.Waiting, actual.Waiting),
            ("inventory cost", stated?.Inventory, actual.Inventory),
            ("changeover cost", stated?.Changeover, actual.Changeover),
        ];
        return figures
            .Where(figure =>
                Math.Abs((figure.Stated ?? figure.Actual) - figure.Actual) > 1e-5 * Math.Abs(actual.Total) + 1e-12
            )
            .Select(figure => new Violation(
                0,
                Invariant($"the stated {figure.Name} is {figure.Stated:G9}, but the schedule's is {figure.Actual:G9}")
            ));
    }

    private void Fail(int rule, FormattableString message) => violations.Add(new(rule, Invariant(message)));

    private Berthing BerthingOf(Vessel vessel) => schedule.Berthings.First(berthing => berthing.Vessel == vessel.Name);

    private IReadOnlyList<string> TanksOf(Unit unit) => schedule.Feeds.First(feed => feed.Unit == unit.Name).Tanks;

    private void CheckShape()
    {
        void OneEach(int rule, string kind, List<string> expected, List<string> given)
        {
            foreach (string name in expected.Where(name => given.Count(other => other == name) != 1))
                Fail(rule, $"{name} needs exactly one entry in {kind}");
            foreach (string name in given.Except(expected))
                Fail(0, $"{kind} names {name}, which the instance lacks");
        }
        OneEach(
            1,
            "berthings",
            [.. instance.Vessels.Select(vessel => vessel.Name)],
            [.. schedule.Berthings.Select(berthing => berthing.Vessel)]
        );
        OneEach(
            7,
            "feeds",
            [.. instance.Units.Select(unit => unit.Name)],
            [.. schedule.Feeds.Select(feed => feed.Unit)]
        );
        foreach (var feed in schedule.Feeds.Where(feed => feed.Tanks.Count != instance.Periods))
            Fail(7, $"{feed.Unit} has {feed.Tanks.Count} feed tanks for {instance.Periods} periods");
        foreach (var flow in schedule.Flows)
        {
            if (network.LineBetween(flow.From, flow.To) is not { } line)
                Fail(0, $"there is no line from {flow.From} to {flow.To}");
            else if (flow.Period < 1 || flow.Period > instance.Periods)
                Fail(0, $"{flow.From} to {flow.To}: period {flow.Period} is outside the horizon");
            else if (!ReferenceEquals(moved.FlowOn(line, flow.Period), flow))
                Fail(0, $"{flow.From} to {flow.To}: period {flow.Period} has two flows");
            else if (!(flow.Volume >= -tolerance && double.IsFinite(flow.Volume)))
                Fail(6, $"{flow.From} to {flow.To} in period {flow.Period}: the volume is {flow.Volume}");
        }
    }

    private void CheckVessels()
    {
        Berthing? previous = null;
        foreach (var vessel in instance.Vessels.OrderBy(vessel => vessel.Arrival))
        {
            var stay = BerthingOf(vessel);
            if (stay.First < vessel.Arrival || stay.Last < stay.First || stay.Last > instance.Periods)
                Fail(
                    1,
                    $"{vessel.Name} arrives in period {vessel.Arrival} and cannot hold a berth from {stay.First} to {stay.Last}"
                );
            if (previous is not null && stay.First < previous.First)
                Fail(2, $"{vessel.Name} docks before {previous.Vessel}, which is ahead of it");
            previous = stay;
            double total = 0;
            for (int t = 1; t <= instance.Periods; t++)
            {
                double unloaded = moved.Outflow(vessel.Name, t);
                total += unloaded;
                if (unloaded > tolerance && (t < stay.First || t > stay.Last))
                    Fail(3, $"{vessel.Name} unloads {unloaded:G6} in period {t}, while it is not docked");
                if (unloaded > vessel.MaxRate + tolerance)
                    Fail(3, $"{vessel.Name} unloads {unloaded:G6} in period {t}, above its maxRate {vessel.MaxRate}");
            }
            if (Math.Abs(total - vessel.Volume) > tolerance)
                Fail(3, $"{vessel.Name} unloads {total:G9} of its volume {vessel.Volume}");
        }
        for (int t = 1; t <= instance.Periods; t++)
        {
            int docked = 0;
            foreach (var stay in schedule.Berthings)
                docked += stay.First <= t && t <= stay.Last ? 1 : 0;
            if (docked > instance.Berths)
                Fail(2, $"{docked} vessels are docked in period {t}, at {instance.Berths} berth(s)");
        }
    }

    private void CheckTanks()
    {
        foreach (var tank in network.Tanks)
        {
            bool charging = instance.ChargingTanks.Contains(tank);
            double delivered = 0;
            for (int t = 1; t <= instance.Periods; t++)
            {
                double level = moved.Level(tank.Name, t),
                    sent = moved.Outflow(tank.Name, t);
                delivered += sent;
                if (level < tank.Min - tolerance || level > tank.Max + tolerance)
                    Fail(4, $"{tank.Name} holds {level:G9} after period {t}, outside {tank.Min} to {tank.Max}");
                int units = 0;
                foreach (var feed in schedule.Feeds)
                    units += feed.Tanks[t - 1] == tank.Name ? 1 : 0;
                if (units > 1)
                    Fail(7, $"{tank.Name} feeds {units} units in period {t}");
                bool sending = charging ? units > 0 : sent > tolerance && !instance.StorageSendsWhileReceiving;
                if (sending && moved.Inflow(tank.Name, t) > tolerance)
                    Fail(5, $"{tank.Name} receives in period {t}, while it {(charging ? "feeds a unit" : "sends")}");
            }
            if (charging && Math.Abs(delivered - tank.Demand) > tolerance)
                Fail(9, $"{tank.Name} delivers {delivered:G9} against a demand of {tank.Demand}");
        }
    }

    private void CheckLines()
    {
        for (int index = 0; index < instance.Lines.Count; index++)
        {
            var line = instance.Lines[index];
            var tanks = schedule.Feeds.FirstOrDefault(feed => feed.Unit == line.To)?.Tanks;
            for (int t = 1; t <= instance.Periods; t++)
            {
                double volume = moved.Volume(index, t);
                bool inUse = tanks is null ? volume > tolerance : tanks[t - 1] == line.From;
                if (!inUse && volume > tolerance)
                    Fail(8, $"{line.From} sends {volume:G6} to {line.To} in period {t}, but is not its feed tank");
                if (inUse && (volume < line.MinRate - tolerance || volume > line.MaxRate + tolerance))
                    Fail(
                        tanks is null ? 6 : 8,
                        $"{line.From} to {line.To} carries {volume:G9} in period {t}, outside {line.MinRate} to {line.MaxRate}"
                    );
            }
        }
    }

    private void CheckUnits()
    {
        foreach (var feed in schedule.Feeds)
        {
            for (int t = 1; t <= instance.Periods; t++)
            {
                if (network.LineBetween(feed.Tanks[t - 1], feed.Unit) is null)
                    Fail(7, $"{feed.Unit} is fed by {feed.Tanks[t - 1]} in period {t}, which has no line to it");
            }
        }
    }

    private Costs Cost()
    {
        double unloading = 0,
            waiting = 0,
            inventory = 0,
            changeover = 0;
        foreach (var vessel in instance.Vessels)
        {
            var stay = BerthingOf(vessel);
            unloading += vessel.UnloadingCost * (stay.Last - (double)stay.First + 1);
            waiting += vessel.WaitingCost * (stay.First - (double)vessel.Arrival);
        }
        foreach (var tank in network.Tanks)
        {
            for (int t = 1; t <= instance.Periods; t++)
                inventory += tank.InventoryCost * (moved.Level(tank.Name, t - 1) + moved.Level(tank.Name, t)) / 2;
        }
        foreach (var unit in instance.Units)
        {
            string? before = unit.InitialTank;
            foreach (string tank in TanksOf(unit))
            {
                if (before is not null && before != tank)
                    changeover += unit.Changeovers.FirstOrDefault(pair => pair.From == before && pair.To == tank)?.Cost
                        ?? unit.ChangeoverCost;
                before = tank;
            }
        }
        return new(unloading, waiting, inventory, changeover);
    }
}
