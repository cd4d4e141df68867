using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Crude.Verifying;

/// <summary>
/// The verifier's own books of a schedule: what moved, the levels that follow, and each object's tolerance.
/// </summary>
internal sealed class Ledger
{
    /// <summary>A volume may be off by this share of its object's own scale.</summary>
    private const double RelativeTolerance = 2e-6;

    /// <summary>
    /// A stock this many times the median is a stand-in for "unlimited", and says nothing of the plant's scale.
    /// </summary>
    private const double StandIn = 1000;

    /// <summary>
    /// An object's scale is this multiple of its own size, but no more than the plant's and no less than this share
    /// of it.
    /// </summary>
    private const double OwnScale = 8,
        LeastScale = 1.0 / 4096;

    private readonly Dictionary<(string, string), double[]> onLine = [];
    private readonly Dictionary<string, double[]> received = [],
        sent = [],
        levels = [];
    private readonly double plantScale;

    /// <summary>The flows must lie on the instance's lines and in its periods.</summary>
    public Ledger(Instance instance, Schedule schedule)
    {
        Instance = instance;
        Schedule = schedule;
        foreach (var line in instance.Lines)
            onLine[(line.From, line.To)] = new double[Periods + 1];
        foreach (
            string name in instance
                .Vessels.Select(vessel => vessel.Name)
                .Concat(instance.Tanks.Select(tank => tank.Name))
                .Concat(instance.Units.Select(unit => unit.Name))
        )
        {
            received[name] = new double[Periods + 1];
            sent[name] = new double[Periods + 1];
        }
        foreach (var flow in schedule.Flows)
        {
            onLine[(flow.From, flow.To)][flow.Period] += flow.Volume;
            received[flow.To][flow.Period] += flow.Volume;
            sent[flow.From][flow.Period] += flow.Volume;
        }
        foreach (var tank in instance.Tanks)
        {
            double[] level = levels[tank.Name] = new double[Periods + 1];
            double change = 0;
            for (int t = 0; t <= Periods; t++)
            {
                change += received[tank.Name][t] - sent[tank.Name][t];
                level[t] = tank.Initial + change;
            }
        }
        plantScale = PlantScale();
    }

    public Instance Instance { get; }
    public Schedule Schedule { get; }
    public int Periods => Instance.Periods;
    public List<Violation> Violations { get; } = [];

    public double[] On(Line line) => onLine[(line.From, line.To)];

    public double[] On(string from, string to) => onLine[(from, to)];

    public double[] Received(string name) => received[name];

    public double[] Sent(string name) => sent[name];

    public double[] Levels(string tank) => levels[tank];

    public Berthing StayOf(Vessel vessel) => Schedule.Berthings.First(stay => stay.Vessel == vessel.Name);

    public Feed FeedOf(Unit unit) => Schedule.Feeds.First(feed => feed.Unit == unit.Name);

    public bool IsOut(string? name, int period) =>
        Instance.Outages.Count > 0
        && Instance.Outages.Any(outage => outage.Name == name && outage.First <= period && period <= outage.Last);

    public Campaign? CampaignOf(Unit unit, int period) =>
        Instance.Campaigns.FirstOrDefault(campaign =>
            campaign.Unit == unit.Name && campaign.First <= period && period <= campaign.Last
        );

    /// <summary>How many units the tank stands on.</summary>
    public int UnitsOf(Tank tank, int period)
    {
        int units = 0;
        foreach (var feed in Schedule.Feeds)
            units += feed.TanksIn(period).Contains(tank.Name) ? 1 : 0;
        return units;
    }

    /// <summary>The tolerance of an object, given its size and the most that it moves.</summary>
    public double Tolerance(double size, double moved) =>
        RelativeTolerance * Math.Max(moved, Math.Clamp(OwnScale * size, LeastScale * plantScale, plantScale));

    public double Tolerance(Line line) => Tolerance(line.MaxRate, On(line).Max());

    /// <summary>A huge level is known only to its last digits.</summary>
    public double Tolerance(Tank tank) =>
        Tolerance(tank.Max - tank.Min, Math.Max(Received(tank.Name).Max(), Sent(tank.Name).Max()))
        + (Math.BitIncrement(tank.Initial) - tank.Initial);

    /// <summary>Whether any line into or out of the object is in use, each by its own tolerance.</summary>
    public bool[] InUse(Func<Line, bool> chosen)
    {
        bool[] inUse = new bool[Periods + 1];
        foreach (var line in Instance.Lines.Where(chosen))
        {
            var (volumes, tolerance) = (On(line), Tolerance(line));
            for (int t = 1; t <= Periods; t++)
                inUse[t] |= volumes[t] > tolerance;
        }
        return inUse;
    }

    public string When(int period) => PlantCalendar.Span(Instance.Calendar, period, period);

    public string Until(int period) => PlantCalendar.Edge(Instance.Calendar, period, isBeginning: false);

    /// <summary>Period 0 stands for the horizon as a whole.</summary>
    public void Fail(int rule, int period, Excess excess, FormattableString message) =>
        Violations.Add(new Violation(rule, Invariant(message)) { Period = period, Excess = excess });

    /// <summary>The mean stock or cargo, as far as the schedule could have touched it.</summary>
    private double PlantScale()
    {
        double moved = Schedule.Flows.Sum(flow => Math.Abs(flow.Volume));
        var sizes = Instance
            .Vessels.Select(vessel => vessel.Volume)
            .Concat(Instance.Tanks.Select(tank => tank.Initial))
            .Select(size => Math.Min(size, moved))
            .Where(size => size > 0)
            .Order()
            .ToList();
        return sizes.Count == 0 ? 1 : sizes.Where(size => size <= StandIn * sizes[(sizes.Count - 1) / 2]).Average();
    }
}
