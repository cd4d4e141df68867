using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Moves;

/// <summary>Another tank takes one tank's place in a run, or others take the whole run.</summary>
internal sealed class ReplaceTank(Bench bench) : Move(bench, BatchKind.Run, 2.5)
{
    public override bool Apply(Batch run)
    {
        if (Bench.Chance(0.4))
            return Bench.Chooser.Draw(run.Unit, run.First, run.Last, run.Last, run.Rate, Bench.Between(1, 5))
                    is { } drawn
                && !drawn.HasTanksOf(run)
                && Put(run, drawn);
        int part = Bench.Random.Next(run.Parts.Length);
        for (int draws = 0; draws < 3; draws++)
        {
            var line = Bench.Any(Plant.Units[run.Unit].Lines);
            if (run.PartOf(line.From) < 0 && Bench.IsFree(line, run.First, run.Last))
                return Put(run, run.WithPart(part, run.Parts[part] with { Line = line }));
        }
        return false;
    }
}

/// <summary>A run gets one tank more or one less, at the same total rate.</summary>
internal sealed class AddOrDropTank(Bench bench) : Move(bench, BatchKind.Run, bench.Plant.BlendsOnUnits ? 1 : 0)
{
    public override bool Apply(Batch run)
    {
        var unit = Plant.Units[run.Unit];
        if (run.Parts.Length > 1 && (run.Parts.Length == unit.Unit.MaxTanks || Bench.Chance(0.5)))
            return Put(run, run.Without(Bench.Random.Next(run.Parts.Length)).AtRate(run.Rate));
        var line = Bench.Any(unit.Lines);
        if (
            run.Parts.Length >= unit.Unit.MaxTanks
            || run.PartOf(line.From) >= 0
            || !Bench.IsFree(line, run.First, run.Last)
        )
            return false;
        double rate = Math.Min(
            Bench.Random.NextDouble() * run.Rate,
            Bench.MostReady(line.From, run.First) / run.Length
        );
        return Put(run, run with { Parts = [.. run.AtRate(run.Rate - rate).Parts, new(line, rate)] });
    }
}

/// <summary>Two tanks exchange all their duties for some periods.</summary>
internal sealed class SwapTanks(Bench bench) : Move(bench, BatchKind.Run, 1)
{
    private readonly List<Batch> found = [];

    public override bool EditsFills => true;

    public override bool Apply(Batch run)
    {
        int one = Bench.Any(run.Parts).Line.From,
            other = Bench.Any(Plant.Units[run.Unit].Lines).From,
            first = run.First;
        // Their fills go with the runs.
        for (
            int back = Bench.Chance(0.7) ? 2 * Plant.RunLength : 0;
            back > 0
                && first > Bench.Start
                && Outline.Standing(one, first - 1) + Outline.Standing(other, first - 1) == 0;
            back--
        )
            first--;
        int last = Math.Min(
            Bench.End,
            run.Last + Bench.Random.Next(Bench.Chance(0.5) ? 2 * Plant.RunLength : 10 * Plant.RunLength)
        );
        if (one == other)
            return false;
        found.Clear();
        Outline.Collect(first, last, found);
        found.RemoveAll(batch =>
            batch.Tank != one && batch.Tank != other && batch.PartOf(one) < 0 && batch.PartOf(other) < 0
        );
        int Swapped(int tank) =>
            tank == one ? other
            : tank == other ? one
            : tank;
        foreach (var batch in found)
        {
            var parts = new Part[batch.Parts.Length];
            for (int i = 0; i < parts.Length; i++)
            {
                var line = batch.Parts[i].Line;
                if (Plant.Rerouted(line, Swapped(line.From), Swapped(line.To)) is not { } rerouted)
                    return false;
                parts[i] = new(rerouted, batch.Parts[i].Rate);
            }
            Outline.Replace(
                batch,
                batch.Kind == BatchKind.Run ? batch with { Parts = parts } : Plant.Redirected(batch, parts)
            );
        }
        return true;
    }
}

/// <summary>A run feeds faster or slower.</summary>
internal sealed class ChangeRate(Bench bench) : Move(bench, BatchKind.Run, 1.5)
{
    public override bool Apply(Batch run)
    {
        var duty = Plant.DutyOf(run);
        double rate = Math.Clamp(
            run.Rate + Bench.Nudge() * Math.Min(duty.MaxRate - duty.MinRate, 2 * Plant.PeriodFeed),
            duty.MinRate,
            duty.MaxRate
        );
        return rate != run.Rate && Put(run, run.AtRate(rate));
    }
}

/// <summary>A run takes more from one of its tanks, and less from another.</summary>
internal sealed class ChangeShares(Bench bench) : Move(bench, BatchKind.Run, bench.Plant.BlendsOnUnits ? 1.5 : 0)
{
    public override bool Apply(Batch run)
    {
        int gives = Bench.Random.Next(run.Parts.Length),
            takes = (gives + Bench.Between(1, run.Parts.Length - 1)) % run.Parts.Length;
        var (giver, taker) = (run.Parts[gives], run.Parts[takes]);
        double shift = Math.Min(
            Math.Abs(Bench.Nudge()) * run.Rate,
            Math.Min(giver.Rate - giver.Line.Min, taker.Line.Top - taker.Rate)
        );
        return gives != takes
            && shift > 0
            && Put(
                run,
                run.WithPart(gives, giver with { Rate = giver.Rate - shift })
                    .WithPart(takes, taker with { Rate = taker.Rate + shift })
            );
    }
}

/// <summary>One of a run's tanks is filled further before it.</summary>
internal sealed class Refill(Bench bench) : Move(bench, BatchKind.Run, 1)
{
    public override bool Apply(Batch run) =>
        Bench.Supplier.Provide(
            Bench.Any(run.Parts).Line.From,
            run.First,
            Math.Abs(Bench.Nudge()) * run.Rate * run.Length,
            Plant.DutyOf(run)
        );
}
