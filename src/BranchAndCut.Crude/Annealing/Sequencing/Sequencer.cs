using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>
/// Anneals the order and the lengths of a valid outline's runs alone, on an <see cref="Estimate"/>. To save a
/// changeover, many runs must grow to what their tanks hold, and nothing is gained until the last has. That takes more
/// tries than the simulation can afford.
/// </summary>
internal sealed class Sequencer
{
    /// <summary>The work of drawing and undoing a change.</summary>
    private const int TryWork = 8;

    private readonly Bench bench;
    private readonly AnnealingParameters parameters;
    private readonly Estimate estimate;
    private readonly SequenceMoves moves;
    private readonly List<Stint>[] sequence;
    private readonly double typicalCost;
    private (double Changeovers, double Others, double Miss) now;
    private double penalty = 1,
        leastCost = double.PositiveInfinity;

    public Sequencer(Bench bench, AnnealingParameters parameters)
    {
        (this.bench, this.parameters, typicalCost) = (bench, parameters, bench.Plant.TypicalCost);
        Lane[] lanes = [.. Enumerable.Range(0, bench.Plant.Units.Length).SelectMany(unit => Lane.AllOf(bench, unit))];
        sequence = Array.ConvertAll(lanes, lane => lane.StintsIn(bench.Outline));
        estimate = new(bench, lanes, parameters.Sequencing.SourcePenalty * typicalCost / bench.Plant.PeriodFeed);
        moves = new(bench, lanes, sequence);
        now.Changeovers = estimate.Lay(sequence).Changeovers;
        (now.Others, now.Miss) = estimate.Feed();
    }

    /// <summary>The cheapest runs so far that miss nothing.</summary>
    public List<Batch>? Best { get; private set; }

    /// <summary>
    /// Whether there are runs to change, and all tanks on the units are filled from others. The estimate knows only
    /// limits that stay the same.
    /// </summary>
    public static bool Suits(Bench bench) =>
        Array.TrueForAll(bench.Plant.Units, unit =>
            unit.Duties[1] is { Holder: < 0 } duty && duty.Last == bench.Plant.Periods
        )
        && Array.Exists(bench.Plant.Units, unit => Array.IndexOf(unit.Runs, true, bench.Start) >= 0)
        && Array.TrueForAll(bench.Plant.Tanks, tank => tank.Feeds.Length == 0 || tank.Inlets.Length > 0);

    /// <summary>Some tries at a point of the cooling, from 0 to 1. Returns their work.</summary>
    public long Round(double progress)
    {
        var (own, begun) = (parameters.Sequencing, estimate.Work);
        double temperature = typicalCost * own.Hot * Math.Pow(own.Cold / own.Hot, progress),
            price = penalty * typicalCost / bench.Plant.PeriodFeed;
        for (int i = 0; i < own.Round; i++)
        {
            if (!Try(-temperature * Math.Log(1 - bench.Random.NextDouble()), price))
                moves.Undo();
            else if (now.Miss == 0 && now.Changeovers + now.Others < leastCost)
                (leastCost, Best) = (now.Changeovers + now.Others, estimate.Runs());
        }
        penalty = Math.Clamp(
            now.Miss > 0 ? penalty * parameters.PenaltyStep : penalty / parameters.PenaltyStep,
            parameters.LeastPenalty,
            parameters.MostPenalty
        );
        return estimate.Work - begun + TryWork * own.Round;
    }

    private bool Try(double allowed, double price)
    {
        if (!moves.Apply())
            return false;
        var (changeovers, leastMiss) = estimate.Lay(sequence);
        allowed += now.Changeovers - changeovers + price * now.Miss;
        if (price * leastMiss > allowed + parameters.Sequencing.Slack * typicalCost)
            return false;
        var (others, miss) = estimate.Feed();
        if (others - now.Others + price * miss > allowed)
            return false;
        now = (changeovers, others, miss);
        return true;
    }
}
