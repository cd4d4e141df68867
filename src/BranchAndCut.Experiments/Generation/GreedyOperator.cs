using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;

namespace BranchAndCut.Experiments.Generation;

/// <summary>
/// Plays a layout forward with no thought of cost: a unit takes the tanks that last longest, an idle tank is filled
/// from whatever is ready, and a vessel comes when there is room. It shares nothing with the solver's own search.
/// </summary>
internal sealed class GreedyOperator
{
    private const int VesselRate = 400;

    private static readonly Dictionary<string, double> NoQuality = [];

    private readonly TierLayout layout;
    private readonly Instance plant;
    private readonly Sampler draw;
    private readonly Dictionary<string, TankState> tanks;
    private readonly List<Job> jobs = [];
    private readonly List<Flow> flows = [];
    private readonly List<Vessel> vessels = [];
    private readonly List<Berthing> berthings = [];
    private readonly List<Line> berthLines = [];
    private int period;

    private GreedyOperator(TierLayout layout, Sampler draw)
    {
        (this.layout, this.draw, plant) = (layout, draw, layout.Plant);
        tanks = plant.Tanks.ToDictionary(tank => tank.Name, tank => new TankState(tank));
    }

    /// <summary>The plant with its vessels and a schedule, or null if a unit ran dry at these rates.</summary>
    public static (Instance Plant, Schedule Schedule)? Play(TierLayout layout, Sampler draw, double[] rates) =>
        new GreedyOperator(layout, draw).Play(rates);

    private (Instance, Schedule)? Play(double[] rates)
    {
        var sets = plant.Units.Select(_ => new List<IReadOnlyList<string>>()).ToList();
        for (period = 1; period <= plant.Periods; period++)
        {
            foreach (var (index, unit) in plant.Units.Index())
            {
                if (RunsFor(unit) > 0 && JobOf(unit.Name) is null && !Feed(unit, rates[index]))
                    return null;
                sets[index].Add([.. JobOf(unit.Name)?.Steps.Peek().Select(flow => flow.From) ?? []]);
            }
            if (draw.Chance(40) && berthings.Count(stay => stay.Last >= period) < plant.Berths)
                Call();
            foreach (var tank in tanks.Values.OrderBy(tank => tank.Free / tank.Tank.Max).Where(MayFill))
                Fill(tank);
            Advance();
        }
        return (
            plant with
            {
                Vessels = vessels,
                Lines = [.. berthLines, .. plant.Lines],
            },
            new(
                berthings,
                [.. plant.Units.Select((unit, index) => ScheduleReader.FeedOf(unit.Name, sets[index], flows))],
                flows
            )
        );
    }

    private Job? JobOf(string receiver) =>
        jobs.Find(job => job.Steps.Any(step => step.Any(flow => flow.To == receiver)));

    private IEnumerable<Job> JobsFrom(string sender) =>
        jobs.Where(job => job.Steps.Any(step => step.Any(flow => flow.From == sender)));

    private int RunsFor(Unit unit) =>
        Enumerable
            .Range(period, plant.Periods - period + 1)
            .TakeWhile(t => !plant.Outages.Any(stop => stop.Name == unit.Name && stop.First <= t && t <= stop.Last))
            .Count();

    private bool PassesThrough(TankState tank) =>
        plant.StorageSendsWhileReceiving && tank.Tank.Settling == 0 && plant.StorageTanks.Contains(tank.Tank);

    private bool MaySend(TankState tank) => PassesThrough(tank) || period >= tank.Ready;

    private bool MayFill(TankState tank) =>
        tank.Room > 0.35 * tank.Tank.Max
        && JobOf(tank.Tank.Name) is null
        && (PassesThrough(tank) || !JobsFrom(tank.Tank.Name).Any());

    private bool Holds(string tank, string crude) => layout.Grades[tank].Keys.SequenceEqual([crude]);

    private void Start(IEnumerable<Flow[]> steps, string? pipeline = null)
    {
        var job = new Job(new(steps), pipeline);
        foreach (var (index, step) in job.Steps.Index())
        {
            foreach (var flow in step)
            {
                if (tanks.TryGetValue(flow.From, out var sender))
                    sender.Promised += flow.Volume;
                if (tanks.TryGetValue(flow.To, out var receiver))
                    receiver.Ready = period + index + receiver.Tank.Settling + 1;
            }
        }
        jobs.Add(job);
    }

    private void Advance()
    {
        foreach (var flow in jobs.SelectMany(job => job.Steps.Dequeue()))
        {
            flows.Add(flow with { Period = period });
            if (tanks.TryGetValue(flow.From, out var sender))
                (sender.Level, sender.Promised) = (sender.Level - flow.Volume, sender.Promised - flow.Volume);
            if (tanks.TryGetValue(flow.To, out var receiver))
                receiver.Level += flow.Volume;
        }
        jobs.RemoveAll(job => job.Steps.Count == 0);
    }

    private static IEnumerable<Flow[]> Evenly(
        IEnumerable<(Line Line, double Volume)> legs,
        double periods,
        int? parcel = null
    ) =>
        Enumerable.Repeat<Flow[]>(
            [
                .. legs.Select(leg => new Flow(leg.Line.From, leg.Line.To, 0, leg.Volume / periods, NoQuality)
                {
                    Parcel = parcel,
                }),
            ],
            (int)periods
        );

    private bool Feed(Unit unit, double rate)
    {
        bool IsFree(Line line) =>
            MaySend(tanks[line.From])
            && JobsFrom(line.From).Count(job => !tanks.ContainsKey(job.Steps.Peek()[0].To))
                < tanks[line.From].Tank.MaxUnits;
        var free = plant.Lines.Where(line => line.To == unit.Name && IsFree(line)).ToList();
        rate = Math.Round(rate * draw.Between(97, 103) / 100, 1);
        int Lasts(List<(Line Line, double Share)> run) =>
            (int)run.Select(part => tanks[part.Line.From].Free / (part.Share * rate)).DefaultIfEmpty().Min();
        var best = Enumerable
            .Range(0, 6)
            .Select(_ => layout.HasRecipes ? OnRecipe(unit, free) : AnyRun(unit, free))
            .MaxBy(Lasts)!;
        int periods = Math.Min(Math.Min(Lasts(best), RunsFor(unit)), draw.Between(8, 24));
        if (periods > 0)
            Start(Evenly(best.Select(part => (part.Line, part.Share * rate * periods)), periods));
        return periods > 0;
    }

    private List<(Line Line, double Share)> AnyRun(Unit unit, List<Line> free)
    {
        var chosen = draw.Some(free, draw.Between(1, unit.MaxTanks))
            .Select(line => (line, weight: draw.Between(3, 7)))
            .ToList();
        return chosen.ConvertAll(part => (part.line, (double)part.weight / chosen.Sum(other => other.weight)));
    }

    private List<(Line Line, double Share)> OnRecipe(Unit unit, List<Line> free)
    {
        var recipe = layout.Grades[unit.Name];
        if (unit.MaxTanks == 1)
            return draw.Some(free.FindAll(line => layout.Grades[line.From] == recipe), 1)
                .ConvertAll(line => (line, 1.0));
        return PureSources(recipe, free, lines => draw.Pick(lines));
    }

    /// <summary>A line for each crude of a recipe, with its share; none unless all are to be had.</summary>
    private List<(Line Line, double Share)> PureSources(
        Dictionary<string, double> recipe,
        List<Line> free,
        Func<List<Line>, Line> pick
    )
    {
        var sources = recipe
            .Select(pair => (Lines: free.FindAll(line => Holds(line.From, pair.Key)), pair.Value))
            .ToList();
        return sources.Exists(source => source.Lines.Count == 0)
            ? []
            : sources.ConvertAll(source => (pick(source.Lines), source.Value));
    }

    private void Fill(TankState tank)
    {
        bool IsOpen(Line line) =>
            line.To == tank.Tank.Name
            && tanks[line.From] is { Free: > 40 } source
            && MaySend(source)
            && (line.Pipeline is null || !jobs.Exists(job => job.Pipeline == line.Pipeline))
            // A line within a tier is used now and then.
            && (line.From[0] != line.To[0] || draw.Chance(15));
        var open = plant.Lines.Where(IsOpen).OrderByDescending(line => tanks[line.From].Free).ToList();
        var some = draw.Some(open.Take(3).ToList(), draw.Between(1, 2));
        var sources = layout.HasRecipes
            ? PureSources(layout.Grades[tank.Tank.Name], open, lines => lines[0])
            : some.ConvertAll(line => (Line: line, Share: 1.0 / some.Count));
        double volume =
            20
            * Math.Floor(
                sources
                    .Select(source => tanks[source.Line.From].Free / source.Share)
                    .DefaultIfEmpty()
                    .Append(tank.Room * draw.Between(80, 100) / 100)
                    .Min() / 20
            );
        if (volume < 0.2 * tank.Tank.Max)
            return;
        var legs = sources.ConvertAll(source => (source.Line, Volume: source.Share * volume));
        var pipeline = plant.Pipelines.FirstOrDefault(pipe => legs.Exists(leg => leg.Line.Pipeline == pipe.Name));
        bool isJoint = !(legs.Count > pipeline?.MaxSources) && (layout.HasRecipes || draw.Chance(40));
        Start(
            isJoint
                ? Evenly(legs, Math.Ceiling(volume / legs.Min(leg => leg.Line.MaxRate)))
                : legs.SelectMany(leg => Evenly([leg], Math.Ceiling(leg.Volume / leg.Line.MaxRate))),
            pipeline?.Name
        );
    }

    /// <summary>A vessel brings what the emptiest tanks can take, if it can be gone by the end.</summary>
    private void Call()
    {
        string name = $"V{vessels.Count + 1}";
        var lines = layout.Receivers.ConvertAll(tank => new Line(name, tank.Name, 0, VesselRate));
        var (parcels, steps) = (new List<Parcel>(), new List<Flow[]>());
        var takers = lines
            .Where(line => MayFill(tanks[line.To]) && !(layout.HasRecipes && layout.Grades[line.To].Count > 1))
            .OrderByDescending(line => tanks[line.To].Room);
        foreach (var line in takers.Take(draw.Between(1, 3)))
        {
            double volume = 10 * Math.Floor(tanks[line.To].Room * draw.Between(70, 100) / 1000);
            string crude = layout.HasRecipes ? layout.Grades[line.To].Keys.Single() : draw.Pick(plant.Crudes).Name;
            if (parcels.LastOrDefault()?.Crude == crude)
                parcels[^1] = new(crude, parcels[^1].Volume + volume);
            else
                parcels.Add(new(crude, volume));
            steps.AddRange(Evenly([(line, volume)], Math.Ceiling(volume / VesselRate), parcels.Count));
        }
        if (steps.Count == 0 || period + steps.Count - 1 > plant.Periods)
            return;
        vessels.Add(
            new()
            {
                Name = name,
                Arrival = Math.Max(vessels.LastOrDefault()?.Arrival ?? 1, period - draw.Between(0, 2)),
                Parcels = parcels,
                Volume = parcels.Sum(parcel => parcel.Volume),
                MaxRate = VesselRate,
            }
        );
        berthings.Add(new(name, period, period + steps.Count - 1));
        berthLines.AddRange(lines);
        Start(steps);
    }

    /// <summary>The flows that are still to come in each period, and the pipeline that they hold.</summary>
    private sealed record Job(Queue<Flow[]> Steps, string? Pipeline);

    private sealed class TankState(Tank tank)
    {
        public Tank Tank { get; } = tank;
        public double Level { get; set; } = tank.Initial;
        public double Promised { get; set; }
        public int Ready { get; set; }
        public double Free => Level - Tank.Min - Promised;
        public double Room => Tank.Max - Level;
    }
}
