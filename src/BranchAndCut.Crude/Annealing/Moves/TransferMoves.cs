using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Moves;

/// <summary>A transfer begins or ends sooner or later, or changes its turn among those that compete with it.</summary>
internal sealed class ShiftTransfer(Bench bench) : Move(bench, BatchKind.Transfer, 2.5)
{
    public override bool Apply(Batch transfer)
    {
        if (Bench.Chance(0.1))
            return Put(transfer, transfer.AtTopRate() with { Rank = Bench.Random.NextDouble() });
        int shift = Bench.Sign() * Bench.Few(),
            ends = Bench.Random.Next(4),
            first = Math.Clamp(transfer.First + (ends == 0 ? 0 : shift), Bench.Start, Bench.End),
            last = Math.Clamp(transfer.Last + (ends == 1 ? 0 : shift), first, Bench.End);
        return (first != transfer.First || last != transfer.Last) && Put(transfer, transfer.During(first, last));
    }
}

/// <summary>A transfer fills its tank higher or lower, or just as far as the next run needs.</summary>
internal sealed class ChangeLevel(Bench bench) : Move(bench, BatchKind.Transfer, 2.5)
{
    public override bool Apply(Batch transfer)
    {
        var tank = Plant.Tanks[transfer.Tank];
        int end = Math.Max(transfer.First, Bench.LastUse(transfer, Bench.End)),
            next = end + 1;
        double reached = Math.Min(transfer.Level, Bench.Before(end + 1).Level(transfer.Tank)),
            level = reached + Bench.Nudge() * Math.Min(tank.Max - tank.Min, Plant.PeriodFeed * Plant.RunLength);
        if (tank.Feeds.Length > 0 && Bench.Chance(0.25))
        {
            while (next <= Bench.End && Outline.Standing(transfer.Tank, next) == 0)
                next++;
            level = tank.Min + Bench.Supplier.NeedFrom(transfer.Tank, next);
        }
        level = Math.Clamp(level, tank.Min, tank.Max);
        int last =
            level > reached && end == transfer.Last && Bench.Chance(0.5) ? Math.Min(Bench.End, end + 1) : transfer.Last;
        return (level != transfer.Level || last != transfer.Last)
            && Put(transfer, transfer with { Level = level, Last = last });
    }
}

/// <summary>A transfer takes from another tank, or from one more or one less.</summary>
internal sealed class ChangeSource(Bench bench) : Move(bench, BatchKind.Transfer, 2)
{
    public override bool Apply(Batch transfer)
    {
        var line = Bench.Any(Plant.Tanks[transfer.Tank].Inlets);
        int there = transfer.PartOf(line.From),
            part = Bench.Random.Next(transfer.Parts.Length);
        if (there >= 0)
            return transfer.Parts.Length > 1 && Put(transfer, transfer.Without(there).AtTopRate());
        if (Bench.Chance(0.6))
        {
            var replaced = transfer.WithPart(part, transfer.Parts[part] with { Line = line });
            return (transfer.TakesTurns || Bench.Recipes.CanJoin(replaced.Parts))
                && Put(transfer, replaced.AtTopRate());
        }
        double share = Math.Abs(Bench.Nudge());
        var joined = transfer with { Parts = [.. transfer.Parts, new(line, share * transfer.Rate)] };
        if (Bench.Chance(0.7) && Bench.Recipes.CanJoin(joined.Parts))
            return Put(transfer, joined.AtTopRate());
        // The new source goes first, and gives a share of the volume.
        double level = Bench.Before(transfer.First).Level(transfer.Tank);
        Outline.Add(
            new([new(line, line.Top)], Math.Max(Bench.Start, transfer.First - Bench.Random.Next(3)), transfer.Last)
            {
                Level = Math.Min(transfer.Level, level + line.Min + share * (transfer.Level - level)),
                Rank = transfer.Rank - 1e-3,
            }
        );
        return true;
    }
}

/// <summary>A transfer takes its sources in other shares, or blends for another unit.</summary>
internal sealed class ChangeRecipe(Bench bench) : Move(bench, BatchKind.Transfer, 1.5)
{
    public override bool Apply(Batch transfer)
    {
        var feeds = Plant.Tanks[transfer.Tank].Feeds;
        if (transfer.Parts.Length == 1)
            return false;
        if (
            feeds.Length > 0
            && Bench.Chance(0.15)
            && Plant.Units[Bench.Any(feeds).Unit].Duties[transfer.Last + 1] is { Limits.Length: > 0 } duty
        )
            return Put(
                transfer,
                transfer with
                {
                    Aim = Plant.AimOf(transfer.Tank, transfer.Aim?[0] == duty.Limits[0] ? null : duty),
                }
            );
        int index = Bench.Random.Next(transfer.Parts.Length);
        var part = transfer.Parts[index];
        var changed = transfer.WithPart(index, part with { Rate = part.Rate * Math.Exp(1.5 * Bench.Nudge()) });
        return Bench.Recipes.CanJoin(changed.Parts) && Put(transfer, changed.AtTopRate());
    }
}

/// <summary>A transfer fills another tank, from which later transfers may then take in place of the first.</summary>
internal sealed class ChangeReceiver(Bench bench) : Move(bench, BatchKind.Transfer, 0.7)
{
    public override bool Apply(Batch transfer)
    {
        int tank = Bench.Any(Plant.Tanks[transfer.Parts[0].Line.From].Outlets).To;
        var parts = new Part[transfer.Parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            if (
                tank == transfer.Tank
                || Plant.Rerouted(transfer.Parts[i].Line, transfer.Parts[i].Line.From, tank) is not { } line
            )
                return false;
            parts[i] = transfer.Parts[i] with { Line = line };
        }
        var before = Bench.Before(transfer.First);
        double level = before.Level(tank) + transfer.Level - before.Level(transfer.Tank);
        return Bench.Recipes.CanJoin(parts)
            && Put(transfer, transfer.AtTopRate(parts) with { Level = Math.Min(level, Plant.Tanks[tank].Max) });
    }
}

internal sealed class DropTransfer(Bench bench) : Move(bench, BatchKind.Transfer, 1)
{
    public override bool Apply(Batch transfer)
    {
        Outline.Remove(transfer);
        return true;
    }
}

/// <summary>A transfer gives way to one from a new recipe.</summary>
internal sealed class RedoTransfer(Bench bench) : Move(bench, BatchKind.Transfer, 1.5)
{
    public override bool Apply(Batch transfer)
    {
        int tank = transfer.Tank;
        var fed = Bench.NextDuty(tank, transfer.First, transfer.Last + 3 * Plant.RunLength);
        double level = Bench.Before(transfer.First).Level(tank);
        Outline.Remove(transfer);
        return Bench.Supplier.GapBefore(tank, transfer.Last) is var (first, last)
            && Bench.Supplier.Fill(
                tank,
                first,
                last,
                level,
                Math.Min(transfer.Level, Plant.Tanks[tank].Max) - level,
                fed
            );
    }
}

/// <summary>A source of a transfer is filled before it.</summary>
internal sealed class AddTransfer(Bench bench) : Move(bench, BatchKind.Transfer, 1)
{
    public override bool Apply(Batch transfer) =>
        Bench.Supplier.Provide(
            Bench.Any(transfer.Parts).Line.From,
            transfer.First,
            Math.Abs(Bench.Nudge()) * Plant.PeriodFeed * Plant.RunLength
        );
}
