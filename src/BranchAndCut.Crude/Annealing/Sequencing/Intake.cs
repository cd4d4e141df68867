using BranchAndCut.Crude.Simulating;

namespace BranchAndCut.Crude.Annealing.Sequencing;

/// <summary>
/// The crudes that a tank got from other tanks as an outline played, by how much it had received until then. Other runs
/// that take the same crudes in the same order change its blends and the stocks upstream least.
/// </summary>
internal sealed class Intake
{
    private const int Steps = 1024;

    /// <summary>For each equal step of the total and each line, what the line had carried.</summary>
    private readonly double[] carried;
    private readonly double stepsPerVolume;

    public Intake(Bench bench, int tank)
    {
        var (plant, played) = (bench.Plant, bench.Played);
        var periods = Enumerable.Range(bench.Start, plant.Periods - bench.Start + 1).ToList();
        Lines = Array.FindAll(plant.Tanks[tank].Inlets, line => periods.Exists(t => played[t].Carried(line) > 0));
        // Sources may take turns, so all that comes between two runs counts as one blend.
        List<double[]> fills = [new double[Lines.Length]];
        foreach (int t in periods)
        {
            for (int i = 0; i < Lines.Length; i++)
                fills[^1][i] += played[t].Carried(Lines[i]);
            if (bench.Outline.Standing(tank, t) > 0 && fills[^1].Sum() > 0)
                fills.Add(new double[Lines.Length]);
        }
        fills.RemoveAll(fill => fill.Sum() == 0);
        Total = fills.Sum(fill => fill.Sum());
        stepsPerVolume = Total > 0 ? Steps / Total : 0;
        carried = new double[(Steps + 1) * Lines.Length];
        double done = 0;
        for (int step = 0, fill = 0; step < Steps && Total > 0; step++)
        {
            while (fill + 1 < fills.Count && (step + 0.5) / stepsPerVolume > done + fills[fill].Sum())
                done += fills[fill++].Sum();
            double scale = 1 / (stepsPerVolume * fills[fill].Sum());
            for (int i = 0; i < Lines.Length; i++)
                carried[(step + 1) * Lines.Length + i] = carried[step * Lines.Length + i] + scale * fills[fill][i];
        }
    }

    /// <summary>The inlets that it used.</summary>
    public FlatLine[] Lines { get; }
    public double Total { get; }

    public double ShareOf(int line) => Carried(line, Total) / Total;

    /// <summary>A line's part in so much of the intake. Beyond the total, the blend of the whole goes on.</summary>
    public double Carried(int line, double volume)
    {
        double steps = volume * stepsPerVolume;
        return steps < Steps
            ? carried[(int)steps * Lines.Length + line]
            : carried[Steps * Lines.Length + line] * steps / Steps;
    }

    /// <summary>The volumes by line of a part of the intake.</summary>
    public Part[] Between(double from, double to)
    {
        double end = Math.Max(to, from + 2 / stepsPerVolume);
        var parts = Lines.Select((line, i) => new Part(line, Carried(i, end) - Carried(i, from)));
        var blend = new Batch([.. parts.Where(part => part.Rate > 1e-3 * (end - from))], 1, 1);
        return blend.AtRate(to - from).Parts;
    }
}
