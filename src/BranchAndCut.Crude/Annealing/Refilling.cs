namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// One tank's refills during a simulation. All lines of a recipe run together, so that the blend is on spec
/// throughout. A refill waits for its sources, until it can wait no longer and goes before the vessels.
/// </summary>
internal sealed class Refilling(FlatPlant plant, FeedPlan feeds, TankFarm farm, int tank)
{
    private readonly FlatLine[] inlets = plant.Tanks[tank].Inlets;
    private Refill last = null!;
    private double[] shares = [];
    private double left,
        step;
    private int steps,
        due,
        idleAgain;

    /// <summary>It has nothing to do before this period.</summary>
    public int Wakes { get; private set; }

    public void Reset(Outline outline)
    {
        last = outline.LastRefills[tank];
        Wakes = 1;
        steps = 0;
    }

    /// <summary>Before the vessels' turn.</summary>
    public void Prepare(int t)
    {
        if (steps == 0)
            Plan(t);
        if (Wakes > t || !IsUrgent(t) || !CanFlow(t))
            return;
        for (int i = 0; i < inlets.Length; i++)
        {
            if (shares[i] > 0)
                farm.Claim(inlets[i], t, tank);
        }
    }

    /// <summary>After the vessels' turn.</summary>
    public void Work(int t)
    {
        double volume = Math.Min(step, left);
        if (volume <= farm.Room(tank) + farm.Dust && CanFlow(t) && (IsUrgent(t) || SourcesHold(volume)))
        {
            for (int i = 0; i < inlets.Length; i++)
            {
                if (shares[i] == 0)
                    continue;
                farm.Claim(inlets[i], t, tank);
                farm.Move(inlets[i], t, t, shares[i] * volume, farm.Assays[inlets[i].From]);
            }
            farm.CheckSpec(tank);
            left -= volume;
            steps--;
        }
        if (steps > 0 && t < due)
            return;
        steps = 0;
        Wakes = idleAgain;
    }

    private bool IsUrgent(int t) => t + steps > due;

    private bool CanFlow(int t)
    {
        for (int i = 0; i < inlets.Length; i++)
        {
            if (shares[i] > 0 && !farm.IsOpen(inlets[i], t, tank))
                return false;
        }
        return farm.CanReceive(tank, t);
    }

    private bool SourcesHold(double volume)
    {
        for (int i = 0; i < inlets.Length; i++)
        {
            if (shares[i] * volume > farm.Stock(inlets[i].From) + farm.Dust)
                return false;
        }
        return true;
    }

    private void Plan(int t)
    {
        var spells = feeds.Spells[tank];
        int index = farm.SpellFrom(tank, t);
        bool isLast = index == spells.Count;
        var refill = isLast ? last : spells[index].Refill;
        due = isLast ? plant.Periods : spells[index].First - 1 - plant.Tanks[tank].Tank.Settling;
        Wakes = idleAgain = 1 + (isLast ? plant.Periods : spells[index].Last);
        double room = farm.Room(tank),
            need = isLast ? 0 : Math.Max(0, spells[index].Volume - farm.Stock(tank));
        left = Math.Min(room, need + refill.Extra * Math.Max(0, room - need));
        if (due < t || left <= farm.Dust || refill.Recipe is not { } recipe)
            return;
        shares = recipe.Shares;
        step = recipe.MostStep;
        steps = (int)Math.Min(plant.Periods, Math.Ceiling((left - farm.Dust) / step));
        if (recipe.LeastStep > 0)
        {
            steps = (int)Math.Min(steps, (room + farm.Dust) / recipe.LeastStep);
            if (steps == 0)
                return;
            step = Math.Clamp(left / steps, recipe.LeastStep, recipe.MostStep);
            left = steps * step;
        }
        Wakes = Math.Max(t, due - steps + 1 - refill.Lead);
    }
}
