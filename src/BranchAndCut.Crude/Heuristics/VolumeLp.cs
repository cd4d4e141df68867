using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Heuristics;

/// <summary>
/// An LP over a schedule's volumes that keeps its basis while true mixing is linearised anew (successive linear
/// programming; Griffith and Stewart, 1961).
/// </summary>
internal sealed class VolumeLp : IDisposable
{
    private const int MaxSteps = 25,
        FreeSteps = 4;
    private const double FirstRadius = 0.2,
        Shrinkage = 0.55;

    /// <summary>Building and reading an LP costs about so many pivots, and solving it again the second figure.</summary>
    private const int StepOverhead = 140,
        SolveOverhead = 10;

    private readonly VolumeModel volumes;
    private readonly ReducedModel reduced;
    private readonly ILpEngine lp;
    private readonly Func<bool> shouldStop;
    private readonly int[] flows;
    private readonly double[] lower,
        upper;
    private BasisStatus[] columnStatus = [],
        rowStatus = [];

    public VolumeLp(VolumeModel volumes, ReducedModel reduced, ILpEngine lp, Func<bool> shouldStop)
    {
        (this.volumes, this.reduced, this.lp, this.shouldStop) = (volumes, reduced, lp, shouldStop);
        Tangent = new(volumes, reduced);
        flows = Tangent.FlowColumns();
        lower = [.. reduced.Model.Columns.Select(column => column.Lower)];
        upper = [.. reduced.Model.Columns.Select(column => column.Upper)];
    }

    public MixingTangent Tangent { get; }

    /// <summary>Adds columns, rows and costs to each linearisation. They must be the same ones each time.</summary>
    public Action<Model>? Extend { get; set; }

    /// <summary>The costs, and all that the last linearisation added to the volumes.</summary>
    public Model Model { get; private set; } = new();

    public double[] Values { get; private set; } = [];

    /// <summary>The last solution, as a point of the whole model.</summary>
    public double[] Point => reduced.Expand(Values);

    /// <summary>The work so far, in pivots times rows.</summary>
    public long Work { get; private set; }

    public void Dispose() => lp.Dispose();

    public Mixing Mixed() => new(new Movements(volumes.Plant, ScheduleReader.ReadVolumes(volumes.Crude, Point)));

    /// <summary>
    /// Solves again and again, each time linearised at the last solution. The first steps are free, as Newton's are. A
    /// shrinking trust region then ends any cycling.
    /// </summary>
    public IEnumerable<Mixing> Steps(Mixing mixing)
    {
        for (int step = 0; step < MaxSteps; step++)
        {
            LineariseAt(mixing);
            if (step >= FreeSteps)
                Confine(FirstRadius * Math.Pow(Shrinkage, step - FreeSteps));
            if (!Solve())
                yield break;
            yield return mixing = Mixed();
            if (Tangent.IsExact)
                yield break;
        }
    }

    public void LineariseAt(Mixing mixing)
    {
        Model = Tangent.At(mixing);
        Extend?.Invoke(Model);
        bool isWarm = rowStatus.Length > 0 && lp.TryGetBasis(columnStatus, rowStatus);
        var further = Model.Columns.Skip(lower.Length);
        lp.Load(
            [.. Model.Costs.Select(cost => cost / Tangent.CostUnit)],
            [.. lower, .. further.Select(column => column.Lower)],
            [.. upper, .. further.Select(column => column.Upper)]
        );
        lp.AddRows([.. reduced.Model.Rows, .. Model.Rows]);
        if (isWarm)
            lp.SetBasis(columnStatus, rowStatus);
        else
            (columnStatus, rowStatus) = (
                new BasisStatus[Model.Columns.Count],
                new BasisStatus[reduced.Model.Rows.Count + Model.Rows.Count]
            );
        Work += (long)StepOverhead * rowStatus.Length;
    }

    /// <summary>Narrows the volumes' own bounds, in place of any earlier narrowing. False if that leaves no value.</summary>
    public bool Narrow(IEnumerable<BoundChange> bounds)
    {
        foreach (var (index, column) in reduced.Model.Columns.Index())
            (lower[index], upper[index]) = (column.Lower, column.Upper);
        foreach (var (column, least, most) in bounds)
        {
            (lower[column], upper[column]) = (Math.Max(lower[column], least), Math.Min(upper[column], most));
            if (lower[column] > upper[column])
                return false;
        }
        if (rowStatus.Length > 0)
            lp.SetBounds([.. Enumerable.Range(0, lower.Length)], lower, upper);
        return true;
    }

    public bool Solve()
    {
        var status = lp.Solve(new(LpStart.Warm, int.MaxValue, double.PositiveInfinity, shouldStop));
        Work += (long)(lp.Iterations + SolveOverhead) * rowStatus.Length;
        if (status == LpStatus.Optimal)
            lp.GetSolution(Values = new double[columnStatus.Length], new double[rowStatus.Length]);
        return status == LpStatus.Optimal;
    }

    private void Confine(double radius)
    {
        double[] Clamped(double shift) =>
            Array.ConvertAll(flows, column => Math.Clamp(Values[column] + shift, lower[column], upper[column]));
        lp.SetBounds(flows, Clamped(-radius), Clamped(radius));
    }
}
