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

    /// <summary>
    /// Building and reading an LP costs about so many pivots, and solving it again the second figure.
    /// </summary>
    private const int StepOverhead = 140,
        SolveOverhead = 10;

    private readonly VolumeModel volumes;
    private readonly ReducedModel reduced;
    private readonly ILpEngine lp;
    private readonly Func<bool> shouldStop;

    private readonly int[] all;
    private readonly double[] lower,
        upper;
    private int[]? flows;

    /// <summary>Whether the engine has yet to be told of new bounds.</summary>
    private bool isNarrowed;
    private BasisStatus[] columnStatus = [],
        rowStatus = [];

    public VolumeLp(VolumeModel volumes, ReducedModel reduced, ILpEngine lp, Func<bool> shouldStop)
    {
        (this.volumes, this.reduced, this.lp, this.shouldStop) = (volumes, reduced, lp, shouldStop);
        Tangent = new(volumes, reduced);
        (lower, upper) = (new double[reduced.Model.Columns.Count], new double[reduced.Model.Columns.Count]);
        all = new int[lower.Length];
        for (int column = 0; column < all.Length; column++)
            all[column] = column;
        Widen();
    }

    public MixingTangent Tangent { get; }

    /// <summary>Adds columns, rows and costs to each linearisation. They must be the same ones each time.</summary>
    public Action<Model>? Extend { get; set; }

    /// <summary>The costs, and all that the last linearisation added to the volumes.</summary>
    public Model Model { get; private set; } = new();

    public double[] Values { get; private set; } = [];

    /// <summary>Whether narrowing has left a column no value, so that there is nothing to solve.</summary>
    public bool IsEmpty { get; private set; }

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
        for (int step = 0; step < MaxSteps && !IsEmpty; step++)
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
        int count = Model.Columns.Count;
        double[] costs = new double[count],
            least = new double[count],
            most = new double[count];
        for (int column = 0; column < count; column++)
        {
            costs[column] = Model.Costs[column] / Tangent.CostUnit;
            least[column] = column < lower.Length ? lower[column] : Model.Columns[column].Lower;
            most[column] = column < upper.Length ? upper[column] : Model.Columns[column].Upper;
        }
        lp.Load(costs, least, most);
        isNarrowed = false;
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

    /// <summary>Gives the volumes their own bounds back.</summary>
    public void Widen()
    {
        for (int column = 0; column < lower.Length; column++)
            (lower[column], upper[column]) = (reduced.Model.Columns[column].Lower, reduced.Model.Columns[column].Upper);
        (isNarrowed, IsEmpty) = (true, false);
    }

    public void Narrow(int column, double least, double most)
    {
        (lower[column], upper[column]) = (Math.Max(lower[column], least), Math.Min(upper[column], most));
        (isNarrowed, IsEmpty) = (true, IsEmpty || lower[column] > upper[column]);
    }

    public double UpperOf(int column) => upper[column];

    public bool Solve()
    {
        if (isNarrowed)
            lp.SetBounds(all, lower, upper);
        isNarrowed = false;
        var status = lp.Solve(new(LpStart.Warm, int.MaxValue, double.PositiveInfinity, shouldStop));
        Work += (long)(lp.Iterations + SolveOverhead) * rowStatus.Length;
        if (status == LpStatus.Optimal)
            lp.GetSolution(Values = new double[columnStatus.Length], new double[rowStatus.Length]);
        return status == LpStatus.Optimal;
    }

    private void Confine(double radius)
    {
        flows ??= Tangent.FlowColumns();
        double[] Clamped(double shift) =>
            Array.ConvertAll(flows, column => Math.Clamp(Values[column] + shift, lower[column], upper[column]));
        lp.SetBounds(flows, Clamped(-radius), Clamped(radius));
    }
}
