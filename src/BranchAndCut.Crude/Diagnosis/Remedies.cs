using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Plants;

namespace BranchAndCut.Crude.Diagnosis;

/// <summary>A change that was tried, and gave a schedule.</summary>
/// <param name="Figures">The figures that it moves.</param>
/// <param name="Advice">The change in words.</param>
/// <param name="Mended">The instance with it.</param>
internal sealed record Remedy(IReadOnlyList<Figure> Figures, string Advice, Instance Mended);

/// <summary>
/// Finds changes of figures that mend an instance. Each is tried as it will be printed, so the advice can be
/// followed.
/// Figures are first let go in groups: a group that mends nothing holds no figure that does. A figure that mends
/// is then moved back by bisection. If none mends alone, all are let go and taken back one by one (a deletion
/// filter; Chinneck and Dravnieks, 1991).
/// </summary>
internal sealed class Remedies(Network network, Func<Instance, bool?> hasSchedule, Func<bool> isOutOfTime)
{
    private const int MaxRemedies = 8,
        MaxOfAKind = 3,
        Digits = 6,
        RoughDigits = 3,
        MaxHalvings = 24;

    /// <summary>The shares of the way to its extreme at which a figure that can overshoot is tried.</summary>
    private static readonly double[] Trials = [0.02, 0.08, 0.2, 0.35, 0.5, 0.7, 1];

    private const double Margin = 0.01;

    /// <summary>A value that mends and one that is proved not to are neighbours if they differ by this share.</summary>
    private const double Neighbouring = 1e-4;

    private readonly List<Figure> figures = new Figures(network).List();

    private Instance Instance => network.Instance;

    public List<Remedy> Find()
    {
        var alone = new List<(Figure Figure, double Value)>();
        foreach (var kind in figures.Where(figure => !figure.CanOvershoot).GroupBy(figure => figure.Kind))
            alone.AddRange(MendersAmong([.. kind]).Take(MaxOfAKind).Select(figure => (figure, figure.Extreme)));
        foreach (var figure in figures.Where(figure => figure.CanOvershoot && alone.Count < MaxRemedies))
        {
            var values = Trials
                .Select(share => Rounded(figure, figure.Now + share * (figure.Extreme - figure.Now)))
                .Distinct();
            alone.AddRange(
                values.Where(value => Mends(figure.With(Instance, value))).Take(1).Select(value => (figure, value))
            );
        }
        var remedies = alone
            .Take(MaxRemedies)
            .Select(entry => Settle([entry.Figure], [entry.Value]))
            .OfType<Remedy>()
            .ToList();
        return remedies.Count == 0 && Together() is { } joint ? [joint] : remedies;
    }

    /// <summary>To a few digits, and away from the present value, so that what is printed is what was tried.</summary>
    private static double Rounded(Figure figure, double value, int digits = Digits)
    {
        double step =
            figure.IsWhole || value == 0 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - digits + 1);
        double steps = figure.Extreme > figure.Now ? Math.Ceiling(value / step) : Math.Floor(value / step);
        return double.Parse(Invariant($"{steps * step:G12}"), CultureInfo.InvariantCulture);
    }

    private static double WithMargin(Figure figure, double value)
    {
        double rounded = Rounded(figure, value + Margin * (value - figure.Now), RoughDigits);
        return figure.IsWhole ? value
            : figure.Extreme > figure.Now ? Math.Min(rounded, figure.Extreme)
            : Math.Max(rounded, figure.Extreme);
    }

    private bool Mends(Instance variant) => hasSchedule(variant) == true;

    private static bool AreNeighbours(Figure figure, double first, double second) =>
        Math.Abs(first - second)
        <= (figure.IsWhole ? 1 : Neighbouring * Math.Max(Math.Abs(figure.Now), Math.Abs(first)));

    private Instance LetGo(IEnumerable<Figure> group) =>
        group.Aggregate(Instance, (instance, figure) => figure.With(instance, figure.Extreme));

    private IEnumerable<Figure> MendersAmong(Figure[] group) =>
        !Mends(LetGo(group)) ? []
        : group.Length == 1 ? group
        : new[] { group[..(group.Length / 2)], group[(group.Length / 2)..] }.SelectMany(MendersAmong);

    /// <summary>New lines and specs go back first, as they are the hardest to get.</summary>
    private Remedy? Together()
    {
        var kept = figures.FindAll(figure => !figure.CanOvershoot);
        if (!Mends(LetGo(kept)))
            return null;
        void TakeBack(List<Figure> group)
        {
            if (Mends(LetGo(kept.Except(group))))
                kept.RemoveAll(group.Contains);
            else if (group.Count > 1)
            {
                TakeBack(group[..(group.Count / 2)]);
                TakeBack(group[(group.Count / 2)..]);
            }
        }
        foreach (
            var kind in kept.GroupBy(figure => figure.Kind)
                .OrderBy(kind =>
                    kind.Key is "line" or "spec" ? 0
                    : kind.Key.EndsWith("demand", StringComparison.Ordinal) ? 2
                    : 1
                )
                .ToList()
        )
            TakeBack([.. kind]);
        return isOutOfTime() ? null : Settle(kept, [.. kept.Select(figure => figure.Extreme)]);
    }

    /// <summary>
    /// Moves each figure back as far as a schedule remains. An exact demand must then work as exactly that figure.
    /// </summary>
    private Remedy? Settle(List<Figure> moved, double[] values)
    {
        var isExact = new bool[moved.Count];
        bool isLeast = true;
        Instance With(int changed, double value) =>
            moved
                .Index()
                .Aggregate(Instance, (instance, entry) =>
                    (isExact[entry.Index] ? entry.Item.Exactly! : entry.Item.With)(
                        instance,
                        entry.Index == changed ? value : values[entry.Index]
                    )
                );

        foreach (var (index, figure) in moved.Index())
        {
            double failing = figure.Now,
                refuted = figure.Now;
            for (int step = 0; step < MaxHalvings && !isOutOfTime(); step++)
            {
                // A hair off the extreme, such as a minimum of 1e-5, would mend only within the LP's tolerance.
                if (values[index] == figure.Extreme && AreNeighbours(figure, values[index], failing))
                    break;
                // Most remedies lie far nearer to the present value than to the extreme.
                double middle = Rounded(
                    figure,
                    failing + (values[index] - failing) / (step < 2 && !figure.IsWhole ? 8 : 2)
                );
                if (!(Math.Abs(middle - failing) < Math.Abs(values[index] - failing)))
                    break;
                bool? mends = hasSchedule(With(index, middle));
                if (mends == true)
                    values[index] = middle;
                else
                    failing = middle;
                refuted = mends == false ? middle : refuted;
            }
            isLeast &= AreNeighbours(figure, values[index], refuted);
            // A figure at its very limit would leave the next one a single value, which no rounded figure hits.
            if (index < moved.Count - 1)
                values[index] = WithMargin(figure, values[index]);
            isExact[index] = figure.Exactly is not null;
            if (!isExact[index])
                continue;
            // The range may owe its schedule to a value further on, most likely a rounder one.
            var exact = Enumerable
                .Range(0, Digits)
                .Select(fewer => Rounded(figure, values[index], Digits - fewer))
                .Append(figure.Extreme)
                .Distinct()
                .Where(value => Mends(With(index, value)));
            if (exact.Take(1).ToList() is not [double found])
                return null;
            isLeast &= AreNeighbours(figure, values[index], found);
            values[index] = found;
        }
        // A limit is told as a fact only if the next value was proved to fail, with nothing else moved.
        string advice =
            isLeast && moved is [{ Limit: { } limit }]
                ? limit(values[0])
                : string.Join(", and ", moved.Select((figure, index) => figure.Advice(values[index])));
        return new Remedy(moved, isLeast ? advice : advice + " (a smaller change was not ruled out)", With(-1, 0));
    }
}
