using BranchAndCut.Crude.Annealing.Moves;
using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// How often a move was tried and kept, and by how much those that helped lowered the cost and penalties.
/// </summary>
internal sealed record MoveTally(string Name)
{
    public long Tries { get; set; }
    public long Accepts { get; set; }
    public double Gain { get; set; }
}

/// <summary>Tries one change after another, and keeps each by the rule of Metropolis et al. (1953).</summary>
internal sealed class Walk
{
    /// <summary>The work of drawing and undoing a change.</summary>
    private const int TryWork = 80;

    private readonly Bench bench;
    private readonly AnnealingParameters parameters;
    private readonly Simulation played;
    private readonly Outline outline;
    private readonly Subjects subjects;
    private readonly Mender mender;
    private readonly Move[] moves;

    /// <summary>By kind of batch, the weight of all its moves.</summary>
    private readonly double[] weights = new double[Enum.GetValues<BatchKind>().Length];
    private readonly double slack;
    private readonly List<Batch> runs = [];
    private long otherWork;

    public Walk(Bench bench, AnnealingParameters parameters)
    {
        (this.bench, this.parameters, played, outline) = (bench, parameters, bench.Played, bench.Outline);
        (subjects, mender, moves) = (new(bench, parameters.RunWeight), new(bench), Move.All(bench));
        foreach (var move in moves)
            weights[(int)move.Subject] += move.Weight;
        bool hasMargins = bench.Plant.Network.Instance.Crudes.Any(crude => crude.Margin != 0);
        slack = bench.Plant.TypicalCost * (hasMargins ? parameters.MarginSlack : parameters.Slack);
        Penalties = new(parameters, bench.Plant.TypicalCost / bench.Plant.PeriodFeed);
        Tallies = [.. moves.Select(move => new MoveTally(move.GetType().Name)), new(nameof(Mender))];
    }

    public Penalties Penalties { get; }

    /// <summary>One for each move, and last the mender's.</summary>
    public MoveTally[] Tallies { get; }

    public long Work => played.Work + otherWork;

    /// <summary>Counts work that is done for the walk without playing.</summary>
    public void Book(long work) => otherWork += work;

    /// <summary>Some tries at a temperature in typical costs. The action is called after each that is kept.</summary>
    public void Round(double temperature, Action kept)
    {
        subjects.Survey();
        Emphasize();
        for (int i = 0; i < parameters.Round; i++)
        {
            if (!Try(temperature * bench.Plant.TypicalCost))
                continue;
            subjects.Forget();
            kept();
        }
        Book(TryWork * parameters.Round);
        Penalties.Steer(played.Strained);
    }

    /// <summary>Emphasis helps to find a valid outline, but not a cheap one, nor the one that misses least.</summary>
    private void Emphasize()
    {
        if (Penalties.IsStrict && !Penalties.Bends)
        {
            for (int t = bench.From; t <= bench.End; t++)
                played[t].Troubles.ForEach(played.Emphasis.Note);
            played.Emphasis.Update(parameters.EmphasisRise, parameters.EmphasisFade);
        }
        else
            played.Emphasis.Clear();
        // This also sheds the rounding that the totals have gathered.
        played.Recount();
    }

    private bool Try(double temperature)
    {
        double Energy() =>
            played.Cost + played.Penalty(Penalties.Prices) + parameters.Clutter * temperature * outline.Count;
        int overbooked = outline.Overbooked;
        double before = Energy(),
            allowed = -temperature * Math.Log(1 - bench.Random.NextDouble()),
            // At best a change mends all that is missed.
            limit = allowed + slack + played.Penalty(Penalties.Prices[..(int)Strain.Mixing]) + outline.ChangeoverCost;
        if (Edit() is not var (index, isEdited))
            return false;
        Tallies[index].Tries++;
        limit -= outline.ChangeoverCost;
        bool isKept =
            isEdited
            && limit >= 0
            && outline.Overbooked <= overbooked
            && FollowUp(mayCarry: index == moves.Length || !moves[index].EditsFills)
            && played.Replay(Penalties.Prices, limit)
            && Energy() - before <= allowed;
        if (!isKept)
        {
            played.Undo();
            return false;
        }
        played.Keep();
        Tallies[index].Accepts++;
        Tallies[index].Gain += Math.Max(0, before - Energy());
        return true;
    }

    /// <summary>Applies a move, or the mender after them. Null if there was nothing to apply it to.</summary>
    private (int Index, bool IsEdited)? Edit()
    {
        var trouble = bench.Chance(parameters.AimedShare) ? subjects.AnyTrouble() : null;
        if (trouble is not null && bench.Chance(parameters.MendShare))
            return (moves.Length, mender.Mend(trouble.Value));
        var subject = trouble is null ? subjects.Any() : subjects.Behind(trouble.Value);
        if (subject is null || subject.First < bench.Start || (bench.KeepsRuns && subject.Kind == BatchKind.Run))
            return null;
        var kind = subject.Kind;
        double left = weights[(int)kind] * bench.Random.NextDouble();
        int index = -1;
        do left -= moves[++index].Subject == kind ? moves[index].Weight : 0;
        while (left >= 0 && index + 1 < moves.Length);
        return (index, moves[index].Subject == kind && moves[index].Apply(subject));
    }

    /// <summary>Balances the demands and sees to the fills of edited runs. False if the edits touch the past.</summary>
    private bool FollowUp(bool mayCarry)
    {
        if (bench.KeepsRuns)
        {
            Outline.RunsAmong(outline.Added, runs);
            return runs.Count == 0 && outline.FirstEdit() >= bench.Start;
        }
        if (!Penalties.Bends || bench.Chance(0.5))
            bench.Balancer.Balance(keepsTotals: Penalties.Bends);
        if (mayCarry && bench.Chance(parameters.CarryShare))
            bench.Carrier.Carry();
        else if (bench.Chance(parameters.ServeShare))
        {
            Outline.RunsAmong(outline.Added, runs);
            foreach (var run in runs)
                bench.Supplier.Serve(run);
        }
        return outline.FirstEdit() >= bench.Start;
    }
}
