namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// Moves a solution's volumes until it is on spec under true mixing, by successive LPs with its integer choices fixed.
/// Each LP adds "a tank sends what it holds", linearised at the last point and softened by a penalty.
/// </summary>
internal sealed class MixingRepair(CrudeModel crude, Func<ILpEngine> createLp) : ISolutionRepair
{
    private const int MaxSteps = 25;

    /// <summary>Far inside the promised 1e-4, so that the true qualities also pass rule 10.</summary>
    private const double Tolerance = 1e-6;

    private readonly Dictionary<string, double[]?> tried = [];
    private Model? linear;

    public string Name => "mixing-repair";

    public double[]? Repair(ReadOnlySpan<double> solution, Func<bool> shouldStop)
    {
        double[] point = solution.ToArray();
        if (Simulate(point).Breaches(Tolerance).Count == 0)
            return point;
        // Splitting a node on a column that is already whole brings the same choices back.
        string choices = string.Concat(
            crude
                .Model.Columns.Select((column, index) => column.IsInteger ? (char)point[index] : '.')
                .Where(letter => letter != '.')
        );
        if (tried.Count > 2000)
            tried.Clear();
        return tried.TryGetValue(choices, out var known) ? known : tried[choices] = Iterate(point, shouldStop);
    }

    private Mixing Simulate(double[] point) =>
        new(new Movements(crude.Builder.Network, ScheduleReader.Read(crude, point)));

    private double[]? Iterate(double[] point, Func<bool> shouldStop)
    {
        linear ??= new CrudeSolver().ProblemOf(crude).ToStaticModel(DefiningRowsOnly());
        int columns = point.Length,
            equations = crude.Tracks.Sum(track => track.Outlets.Count) * crude.Periods;
        double penalty = 20 * Math.Max(1e-9, crude.LargestCost),
            unit = penalty / 200;
        double[] costs =
        [
            .. linear.Costs.Select(cost => cost / unit),
            .. Enumerable.Repeat(penalty / unit, 2 * equations),
        ];
        double[] lower =
        [
            .. linear.Columns.Select((column, index) => column.IsInteger ? point[index] : column.Lower),
            .. new double[2 * equations],
        ];
        double[] upper =
        [
            .. linear.Columns.Select((column, index) => column.IsInteger ? point[index] : column.Upper),
            .. Enumerable.Repeat(double.PositiveInfinity, 2 * equations),
        ];
        int[] volumes =
        [
            .. crude
                .Tracks.SelectMany(track => track.Outlets)
                .SelectMany(outlet => outlet.Flow)
                .Concat(crude.Supply.Flows.Where(flow => flow is not null).SelectMany(flow => flow))
                .SelectMany(flow => flow.Terms.ToArray())
                .Select(term => term.Column)
                .Where(column => !linear.Columns[column].IsInteger)
                .Distinct()
                .Order(),
        ];

        using var lp = createLp();
        lp.Load(costs, lower, upper);
        lp.AddRows([.. linear.Rows]);
        var columnStatus = new BasisStatus[costs.Length];
        var rowStatus = new BasisStatus[linear.Rows.Count + equations];
        double[] values = new double[costs.Length],
            duals = new double[rowStatus.Length];
        double[]? best = null;
        double radius = double.PositiveInfinity,
            lastCost = double.NaN;
        var mixing = Simulate(point);
        for (int step = 0; step < MaxSteps; step++)
        {
            bool warm = step > 0 && lp.TryGetBasis(columnStatus, rowStatus);
            if (step > 0)
                lp.RemoveRows([.. Enumerable.Range(linear.Rows.Count, equations)]);
            lp.AddRows(Linearise(point, mixing, columns, equations));
            if (warm)
                lp.SetBasis(columnStatus, rowStatus);
            // The first steps are free, as Newton's are; a shrinking trust region then ends any cycling.
            if (step >= 4)
                radius = step == 4 ? 0.2 : 0.6 * radius;
            lp.SetBounds(
                volumes,
                [.. volumes.Select(column => Math.Max(lower[column], Math.Min(point[column], upper[column]) - radius))],
                [.. volumes.Select(column => Math.Min(upper[column], Math.Max(point[column], lower[column]) + radius))]
            );
            if (lp.Solve(new(LpStart.Warm, int.MaxValue, double.PositiveInfinity, shouldStop)) != LpStatus.Optimal)
                break;
            lp.GetSolution(values, duals);
            point = values[..columns];
            mixing = Simulate(point);
            double cost = linear.ObjectiveAt(point);
            bool settled = Math.Abs(cost - lastCost) <= 1e-6 * Math.Abs(cost),
                onSpec = mixing.Breaches(Tolerance).Count == 0;
            if (onSpec && (best is null || cost < linear.ObjectiveAt(best)))
                best = point;
            if (settled && (onSpec || values[columns..].Sum() > 1e-4))
                break;
            lastCost = cost;
        }
        return best;
    }

    /// <summary>Optional cuts add nothing once the integers are fixed.</summary>
    private CrudeSettings DefiningRowsOnly() =>
        new()
        {
            Families = Cuts
                .FamilyCatalog.Of(crude)
                .Select(make => (ISeparator)make())
                .Where(family => !family.DefinesModel)
                .ToDictionary(family => family.Name, _ => new FamilySettings { Mode = SeparationMode.Off }),
        };

    /// <summary>With q the true quality and M the mixed volume: amount = q·flow + (flow/M)·(content − q·M), exact at the point.</summary>
    private Row[] Linearise(double[] point, Mixing mixing, int columns, int equations)
    {
        var rows = new Model();
        for (int column = 0; column < columns + 2 * equations; column++)
            rows.AddColumn(linear!.Columns[0]);
        foreach (var track in crude.Tracks)
        {
            for (int t = 1; t <= crude.Periods; t++)
            {
                var mixed = track.Level[t] + Expression.Sum(track.Outlets.Select(outlet => outlet.Flow[t]));
                var content = track.Content[t] + Expression.Sum(track.Amounts.Select(amount => amount[t]));
                double volume = mixed.ValueAt(point),
                    quality = (mixing.Quality(track.Tank.Name, track.Component, t) - track.Spec.Min) / track.Width;
                quality = Math.Abs(quality) < 1e-8 ? 0 : Math.Clamp(quality, 0, track.Span);
                for (int outlet = 0; outlet < track.Outlets.Count; outlet++)
                {
                    var flow = track.Outlets[outlet].Flow[t];
                    double share = volume > 1e-7 ? flow.ValueAt(point) / volume : 1.0 / track.Outlets.Count;
                    int slack = columns + 2 * rows.Rows.Count;
                    var error =
                        track.Amounts[outlet][t]
                        - quality * flow
                        - (share < 1e-8 ? 0 : share) * (content - quality * mixed);
                    rows.AddRow("mixing", 0, error + Expression.Of(slack) - Expression.Of(slack + 1), 0);
                }
            }
        }
        return [.. rows.Rows];
    }
}
