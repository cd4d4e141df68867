namespace BranchAndCut.Crude.Simulating;

/// <summary>
/// Shares a volume among some tanks, within a range for each, so that their blend comes as near to a spec as
/// shifting between them can bring it. Volumes that are on spec stay as they are.
/// </summary>
internal sealed class Blender(FlatPlant plant)
{
    /// <summary>How many limits are held at their ends at once.</summary>
    private const int MostHeld = 6;

    /// <summary>A vector with less than this share of its square across others lies along them.</summary>
    private const double Parallel = 1e-12;

    private readonly int[] tanks = new int[plant.Tanks.Length];
    private readonly double[] least = new double[plant.Tanks.Length],
        isFree = new double[plant.Tanks.Length],
        slopesHeld = new double[MostHeld * plant.Tanks.Length],
        basis = new double[(MostHeld + 1) * plant.Tanks.Length],
        blend = new double[plant.Width];
    private int count;

    public double[] Volumes { get; } = new double[plant.Tanks.Length];
    public double[] Most { get; } = new double[plant.Tanks.Length];

    public double Total
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < count; i++)
                sum += Volumes[i];
            return sum;
        }
    }

    public void Clear() => count = 0;

    public void Add(int tank, double wish, double atLeast, double atMost)
    {
        (tanks[count], least[count], Most[count]) = (tank, Fast.Min(atLeast, atMost), atMost);
        Volumes[count++] = Fast.Clamp(wish, atLeast, atMost);
    }

    /// <summary>Moves the total towards a volume, each tank by its share of the room that there is.</summary>
    public void Reach(double total)
    {
        double change = total - Total,
            room = 0;
        if (change == 0)
            return;
        double[] ends = change > 0 ? Most : least;
        for (int i = 0; i < count; i++)
            room += ends[i] - Volumes[i];
        double share = room == 0 ? 0 : Fast.Min(1, change / room);
        for (int i = 0; i < count; i++)
            Volumes[i] += share * (ends[i] - Volumes[i]);
    }

    /// <summary>Blends for the limits, with the contents of a tank if one is given.</summary>
    /// <param name="state">Where the assays stand.</param>
    /// <param name="limits">The spec.</param>
    /// <param name="into">The receiving tank, or −1.</param>
    /// <param name="spare">By how much the total may fall, if that meets a limit that shifting cannot.</param>
    public void Meet(Frame state, Limit[] limits, int into, double spare = 0)
    {
        // A shift for one limit may break another that held, which then gets its turn.
        for (
            int held = 0, index = 0, unbroken = 0, passes = 2 * limits.Length;
            unbroken < limits.Length && passes > 0;
            passes--
        )
        {
            ref readonly var limit = ref limits[index];
            index = index + 1 < limits.Length ? index + 1 : 0;
            unbroken++;
            double volume = into < 0 ? 0 : Fast.Max(0, state.Level(into)),
                amount = into < 0 ? 0 : volume * state.Assay(into)[limit.Property];
            for (int i = 0; i < count; i++)
            {
                volume += Volumes[i];
                amount += Volumes[i] * state.Assay(tanks[i])[limit.Property];
            }
            double end = Fast.Clamp(amount / volume, limit.Min, limit.Max),
                excess = amount - end * volume;
            if (!(volume > 0 && Math.Abs(excess) > limit.Forgiven(volume)))
                continue;
            var slopes = Row(slopesHeld, Math.Min(held, MostHeld - 1));
            for (int i = 0; i < count; i++)
                slopes[i] = Math.Sign(excess) * (state.Assay(tanks[i])[limit.Property] - end);
            excess = Shift(Math.Min(held, MostHeld - 1), Math.Abs(excess));
            if (excess <= limit.Forgiven(volume))
                (held, unbroken) = (held + 1, 1);
            else if (spare > 0)
                spare -= Cut(slopes, excess, spare);
        }
    }

    /// <summary>Shares a period of a run for its unit's spec, within its lines' rates or else its own.</summary>
    public void Meet(Frame state, Batch run)
    {
        Clear();
        foreach (var (line, rate) in run.Parts)
            Add(line.From, rate, Math.Min(rate, line.Min), Math.Max(rate, line.Top));
        Meet(state, plant.DutyOf(run).Limits, -1);
    }

    /// <summary>The volume by which the blend misses the limits.</summary>
    public double Miss(Frame state, Limit[] limits, int into)
    {
        if (limits.Length == 0)
            return 0;
        if (count == 1 && into < 0)
            return Limit.Miss(limits, state.Assay(tanks[0]), Volumes[0]);
        double heel = into < 0 ? 0 : Fast.Max(0, state.Level(into)),
            total = heel + Total;
        if (total <= plant.Dust)
            return 0;
        foreach (ref readonly var limit in limits.AsSpan())
        {
            double amount = into < 0 ? 0 : heel * state.Assay(into)[limit.Property];
            for (int i = 0; i < count; i++)
                amount += Volumes[i] * state.Assay(tanks[i])[limit.Property];
            blend[limit.Property] = amount / total;
        }
        return Limit.Miss(limits, blend, total);
    }

    private Span<double> Row(double[] matrix, int row) => matrix.AsSpan(row * tanks.Length, count);

    private static double Dot(Span<double> one, Span<double> other)
    {
        double sum = 0;
        for (int i = 0; i < one.Length; i++)
            sum += one[i] * other[i];
        return sum;
    }

    /// <summary>
    /// Lowers an excess by the shortest shift that keeps the total and the limits met before it. A tank that reaches
    /// the end of its range stays there. Returns what is left of the excess.
    /// </summary>
    private double Shift(int held, double excess)
    {
        var slopes = Row(slopesHeld, held);
        var isFree = this.isFree.AsSpan(0, count);
        isFree.Fill(1);
        for (int free = count; free > 1; free--)
        {
            var direction = Across(held);
            double fall = Dot(direction, slopes);
            if (fall == 0)
                break;
            double step = excess / fall;
            int stopped = -1;
            for (int i = 0; i < count; i++)
            {
                double reach = (Volumes[i] - (direction[i] > 0 ? least[i] : Most[i])) / direction[i];
                if (direction[i] != 0 && reach < step)
                    (stopped, step) = (i, reach);
            }
            for (int i = 0; i < count; i++)
                Volumes[i] = Fast.Clamp(Volumes[i] - step * direction[i], least[i], Most[i]);
            if (stopped < 0)
                return 0;
            excess -= step * fall;
            isFree[stopped] = 0;
        }
        return excess;
    }

    /// <summary>A limit's slopes on the free tanks, less their parts along the total and the earlier limits.</summary>
    private Span<double> Across(int held)
    {
        isFree.AsSpan(0, count).CopyTo(Row(basis, 0));
        for (int row = 1; row <= held + 1; row++)
        {
            Span<double> vector = Row(basis, row),
                slopes = Row(slopesHeld, row - 1);
            for (int i = 0; i < count; i++)
                vector[i] = isFree[i] * slopes[i];
            double size = Dot(vector, vector);
            for (int earlier = 0; earlier < row; earlier++)
            {
                var other = Row(basis, earlier);
                double length = Dot(other, other),
                    along = length > 0 ? Dot(vector, other) / length : 0;
                for (int i = 0; i < count; i++)
                    vector[i] -= along * other[i];
            }
            if (Dot(vector, vector) < Parallel * size)
                vector.Clear();
        }
        return Row(basis, held + 1);
    }

    /// <summary>Takes less of the worst tank, if that ends an excess. Returns by how much.</summary>
    private double Cut(Span<double> slopes, double excess, double spare)
    {
        int worst = 0;
        for (int i = 1; i < count; i++)
            worst = slopes[i] > slopes[worst] ? i : worst;
        double cut = excess / slopes[worst];
        if (cut < 0 || cut > Fast.Min(spare, Volumes[worst] - least[worst]) + plant.Dust)
            return 0;
        Volumes[worst] = Fast.Max(least[worst], Volumes[worst] - cut);
        return cut;
    }
}
