namespace BranchAndCut.Crude.Annealing;

/// <summary>
/// Makes and varies the recipes of one tank. A recipe is judged by what its sources hold at the start.
/// </summary>
internal sealed class Recipes
{
    private const int SearchSteps = 400,
        Bisections = 10;

    /// <summary>
    /// How often a variation may leave the spec: the heel, or a source's later blend, can still put it right.
    /// </summary>
    private const double Daring = 0.15;

    private readonly FlatPlant plant;
    private readonly FlatLine[] inlets;
    private readonly Limit[] limits;
    private readonly Random random;
    private readonly double[] blend;

    public Recipes(FlatPlant plant, int tank, Random random)
    {
        this.plant = plant;
        this.random = random;
        inlets = plant.Tanks[tank].Inlets;
        blend = new double[plant.Width];
        var fed = plant.Units.Where(unit => unit.Lines.Any(line => line.From == tank)).ToList();
        limits = [.. plant.Tanks[tank].Limits, .. fed is [{ Unit.MaxTanks: 1 } only] ? only.Limits : []];
        Plain = FindPlain();
    }

    /// <summary>A recipe on spec, or as near as could be found. Null if the tank has no usable inlet.</summary>
    public Recipe? Plain { get; }

    /// <summary>
    /// Moves a share from one inlet to another, once or twice, and usually stops at the edge of the spec.
    /// </summary>
    public Recipe? Vary(Recipe recipe)
    {
        double[] shares = Shifted(recipe.Shares);
        if (random.NextDouble() < Daring || Excess(shares) == 0 || Excess(recipe.Shares) > 0)
            return Checked(shares);
        double[] inside = [.. recipe.Shares],
            middle = new double[shares.Length];
        for (int step = 0; step < Bisections; step++)
        {
            for (int i = 0; i < middle.Length; i++)
                middle[i] = (inside[i] + shares[i]) / 2;
            middle.CopyTo(Excess(middle) == 0 ? inside : shares, 0);
        }
        return Checked(inside);
    }

    private Recipe? FindPlain()
    {
        Recipe? best = null;
        double least = double.PositiveInfinity;
        for (int step = 0; step < SearchSteps && least > 0 && inlets.Length > 0; step++)
        {
            double[] shares = best is null ? [.. inlets.Select(_ => 1.0 / inlets.Length)] : best.Shares;
            var recipe = Checked(step == 0 ? shares : Shifted(shares));
            if (recipe is null || Excess(recipe.Shares) > least)
                continue;
            best = recipe;
            least = Excess(recipe.Shares);
        }
        return best;
    }

    private double[] Shifted(double[] old)
    {
        double[] shares = [.. old];
        for (int moves = 1 + random.Next(2); moves > 0; moves--)
        {
            int from = random.Next(shares.Length),
                to = (from + 1 + random.Next(Math.Max(1, shares.Length - 1))) % shares.Length;
            double moved =
                random.Next(4) == 0 ? shares[from] : shares[from] * random.NextDouble() * random.NextDouble();
            shares[from] -= moved;
            shares[to] += moved;
        }
        return shares;
    }

    private double Excess(double[] shares)
    {
        Array.Clear(blend);
        for (int i = 0; i < shares.Length; i++)
        {
            double[] assay = plant.Tanks[inlets[i].From].Opening;
            for (int k = 0; k < blend.Length; k++)
                blend[k] += shares[i] * assay[k];
        }
        return Limit.Excess(limits, blend);
    }

    /// <summary>Null if the lines and pipelines cannot run at these shares.</summary>
    private Recipe? Checked(double[] shares)
    {
        double least = 0,
            most = double.PositiveInfinity;
        for (int i = 0; i < shares.Length; i++)
        {
            if (shares[i] == 0)
                continue;
            least = Math.Max(least, inlets[i].Min / shares[i]);
            most = Math.Min(most, inlets[i].Top / shares[i]);
            if (inlets[i].Pipeline < 0)
                continue;
            var pipeline = plant.Network.Instance.Pipelines[inlets[i].Pipeline];
            double share = 0;
            int sources = 0;
            for (int other = 0; other < shares.Length; other++)
            {
                if (inlets[other].Pipeline != inlets[i].Pipeline || shares[other] == 0)
                    continue;
                share += shares[other];
                sources++;
            }
            if (sources > pipeline.MaxSources)
                return null;
            least = Math.Max(least, pipeline.MinRate / share);
            most = Math.Min(most, (pipeline.MaxRate ?? double.PositiveInfinity) / share);
        }
        return least <= most && most > 0 ? new(shares, least, most) : null;
    }
}
