using System.Runtime.InteropServices;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;
using BranchAndCut.Search;
using static BranchAndCut.Highs.HighsLibrary;
using static BranchAndCut.Highs.Native;

namespace BranchAndCut.Highs;

/// <summary>
/// HiGHS's simplex solvers as an LP engine. The variable <c>CRUDECUT_HIGHS</c> may name another HiGHS library.
/// </summary>
public sealed unsafe class HighsLp : ILpEngine
{
    private const int SimplexInterrupt = 1,
        DualSimplex = 1,
        PrimalSimplex = 4,
        Devex = 1,
        SteepestEdge = 2,
        NoScaling = 0,
        Equilibration = 2;

    /// <summary>Steepest edge first spends one solve per row on its weights. Only the long re-solve after a batch this
    /// large repays that,
    /// and not on a small crude model.</summary>
    private const int LargeBatch = 50;

    /// <summary>
    /// On an LP of this many rows, a fifth of them new, the interior-point method takes over from a simplex that is
    /// not done soon.
    /// </summary>
    private const int InteriorRows = 1800;

    private const double Tolerance = 1e-7,
        CarefulTolerance = 1e-9;

    /// <summary>The one rule of HiGHS's presolve that can run for minutes, deaf to Ctrl-C.</summary>
    private const int DependentEquations = 1 << 10;

    private const int PivotsAPoll = 4;

    private const int InteriorInterrupt = 2,
        OutOfTime = 13,
        OutOfIterations = 14,
        Interrupted = 17;

    /// <summary>
    /// HiGHS drops smaller coefficients and refuses larger ones, and its tolerances are absolute. Rows are scaled to
    /// fit.
    /// </summary>
    private const double SmallestEntry = 1e-11,
        LargestEntry = 1e14,
        LargestSide = 1e19,
        SmallestRow = 1.0 / 1024;

    private readonly List<double> rowScales = [];
    private readonly bool scales;
    private nint highs;
    private GCHandle self;
    private LpRequest running;
    private LpStart configured = LpStart.Careful;
    private int rowCount,
        newRows,
        polls;
    private bool hasBasis;
    private double[] rowLower = [],
        rowUpper = [],
        values = [];
    private int[] starts = [],
        columns = [];

    private HighsLp(bool scales)
    {
        highs = CreateInstance();
        this.scales = scales;
        self = GCHandle.Alloc(this);
        Check(Highs_setStringOptionValue(highs, "presolve", "off"));
        Check(Highs_setStringOptionValue(highs, "solver", "simplex"));
        Check(Highs_setDoubleOptionValue(highs, "small_matrix_value", SmallestEntry / 10));
        Check(Highs_setDoubleOptionValue(highs, "large_matrix_value", double.PositiveInfinity));
        Check(Highs_setDoubleOptionValue(highs, "infinite_cost", double.PositiveInfinity));
        Check(Highs_setCallback(highs, &Poll, GCHandle.ToIntPtr(self)));
        Check(Highs_startCallback(highs, SimplexInterrupt));
        Check(Highs_startCallback(highs, InteriorInterrupt));
        Configure(LpStart.Warm);
    }

    /// <inheritdoc/>
    public int Iterations { get; private set; }

    internal nint Handle => highs;

    /// <summary>Makes an engine for any model.</summary>
    /// <exception cref="InvalidInputException">The library is missing or of the wrong kind.</exception>
    public static ILpEngine Create() => new HighsLp(scales: true);

    /// <summary>
    /// Makes an engine for a model whose coefficients are near 1. It saves the scaling passes of every solve.
    /// </summary>
    public static ILpEngine CreateUnscaled() => new HighsLp(scales: false);

    /// <inheritdoc/>
    public void Load(ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Check(Highs_clearModel(highs));
        Check(Highs_addCols(highs, costs.Length, costs, lower, upper, 0, null, null, null));
        rowCount = 0;
        rowScales.Clear();
        hasBasis = false;
    }

    /// <inheritdoc/>
    public void AddRows(ReadOnlySpan<Row> rows)
    {
        int nonzeros = 0;
        foreach (var row in rows)
            nonzeros += row.Terms.Length;
        if (starts.Length < rows.Length)
        {
            starts = new int[rows.Length];
            rowLower = new double[rows.Length];
            rowUpper = new double[rows.Length];
        }
        if (columns.Length <= nonzeros)
        {
            columns = new int[nonzeros + 1];
            values = new double[nonzeros + 1];
        }
        int next = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double scale = ScaleOf(rows[i]);
            rowScales.Add(scale);
            starts[i] = next;
            rowLower[i] = Math.Min(scale * rows[i].Lower, LargestSide);
            rowUpper[i] = Math.Max(scale * rows[i].Upper, -LargestSide);
            foreach (var term in rows[i].Terms)
            {
                columns[next] = term.Column;
                values[next++] = scale * term.Coefficient;
            }
        }
        Check(Highs_addRows(highs, rows.Length, rowLower, rowUpper, nonzeros, starts, columns, values));
        rowCount += rows.Length;
        newRows += rows.Length;
    }

    /// <inheritdoc/>
    public void RemoveRows(ReadOnlySpan<int> rows)
    {
        Check(Highs_deleteRowsBySet(highs, rows.Length, rows));
        rowCount -= rows.Length;
        int kept = 0;
        for (int row = 0, next = 0; row < rowScales.Count; row++)
        {
            if (next < rows.Length && rows[next] == row)
                next++;
            else
                rowScales[kept++] = rowScales[row];
        }
        CollectionsMarshal.SetCount(rowScales, kept);
        hasBasis = false;
    }

    /// <inheritdoc/>
    public void SetBounds(ReadOnlySpan<int> columns, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        Check(Highs_changeColsBoundsBySet(highs, columns.Length, columns, lower, upper));

    /// <inheritdoc/>
    public LpStatus Solve(LpRequest request)
    {
        if (request.Start != LpStart.Warm)
            Check(Highs_clearSolver(highs));
        Configure(request.Start);
        bool isLarge = request.Method == LpMethod.Auto ? rowCount >= InteriorRows : request.Method == LpMethod.Interior,
            steepest = request.Start > LpStart.Cold || (newRows > LargeBatch && (scales || isLarge));
        Check(Highs_setIntOptionValue(highs, "simplex_dual_edge_weight_strategy", steepest ? SteepestEdge : Devex));
        bool isMostlyNew = isLarge && newRows > rowCount / 5;
        newRows = 0;
        Check(Highs_setIntOptionValue(highs, "simplex_iteration_limit", request.IterationLimit));
        Check(Highs_setDoubleOptionValue(highs, "objective_bound", request.ObjectiveLimit));
        running = request;
        int patience = rowCount;
        bool mayGoInside = isMostlyNew && request is { Start: LpStart.Warm, IterationLimit: int.MaxValue };
        if (mayGoInside)
            Check(Highs_setIntOptionValue(highs, "simplex_iteration_limit", patience));
        double began = mayGoInside ? Highs_getRunTime(highs) : 0;
        bool failed = Highs_run(highs) == Error;
        Iterations = Count("simplex_iteration_count");
        if (mayGoInside && Highs_getModelStatus(highs) == OutOfIterations)
        {
            if (!TryInteriorPoint(began + request.SecondsLeft))
                return LpStatus.Stopped;
            // The simplex confirms crossover's basis, and supplies the ray or the factors that callers ask for.
            failed = Highs_run(highs) == Error;
            Iterations += Count("simplex_iteration_count");
        }

        hasBasis = Highs_getIntInfoValue(highs, "basis_validity", out int valid) == 0 && valid == 1;
        bool hasPoint = Highs_getIntInfoValue(highs, "primal_solution_status", out int primal) == 0 && primal != 0;
        return failed
            ? LpStatus.Failed
            : Highs_getModelStatus(highs) switch
            {
                6 => LpStatus.Optimal,
                7 when hasPoint => LpStatus.Optimal,
                8 => LpStatus.Infeasible,
                9 or 10 => LpStatus.Unbounded,
                11 when hasPoint => LpStatus.ObjectiveLimit,
                OutOfIterations when hasPoint => LpStatus.IterationLimit,
                Interrupted => LpStatus.Stopped,
                _ => LpStatus.Failed,
            };
    }

    /// <inheritdoc/>
    public void GetSolution(Span<double> values, Span<double> rowDuals)
    {
        CheckSizes(values.Length, rowDuals.Length);
        Check(Highs_getSolution(highs, values, null, null, rowDuals));
        Unscale(rowDuals);
    }

    /// <inheritdoc/>
    public bool TryGetDualRay(Span<double> multipliers)
    {
        CheckSizes(int.MaxValue, multipliers.Length);
        // Asked for a ray that it lacks, HiGHS would solve again with other costs. Asking without a buffer only tests.
        return rowCount > 0
            && Highs_getDualRay(highs, out int hasRay, default) != Error
            && hasRay != 0
            && Highs_getDualRay(highs, out hasRay, multipliers) != Error
            && hasRay != 0
            && Unscale(multipliers);
    }

    /// <inheritdoc/>
    public bool TryGetBasis(Span<BasisStatus> columns, Span<BasisStatus> rows)
    {
        CheckSizes(columns.Length, rows.Length);
        if (
            !hasBasis
            || Highs_getBasis(
                highs,
                MemoryMarshal.Cast<BasisStatus, int>(columns),
                MemoryMarshal.Cast<BasisStatus, int>(rows)
            ) == Error
        )
            return false;
        // HiGHS has a fifth status, "nonbasic", which leaves the side open.
        MemoryMarshal.Cast<BasisStatus, int>(columns).Replace(4, 0);
        MemoryMarshal.Cast<BasisStatus, int>(rows).Replace(4, 0);
        return true;
    }

    /// <inheritdoc/>
    public void SetBasis(ReadOnlySpan<BasisStatus> columns, ReadOnlySpan<BasisStatus> rows)
    {
        CheckSizes(columns.Length, rows.Length);
        hasBasis =
            Highs_setBasis(
                highs,
                MemoryMarshal.Cast<BasisStatus, int>(columns),
                MemoryMarshal.Cast<BasisStatus, int>(rows)
            ) != Error;
    }

    /// <inheritdoc/>
    public bool TryGetBasicVariables(Span<int> variables)
    {
        CheckSizes(int.MaxValue, variables.Length);
        return hasBasis && rowCount > 0 && Highs_getBasicVariables(highs, variables) != Error;
    }

    /// <inheritdoc/>
    public bool TryGetTableauMultipliers(int tableauRow, Span<double> multipliers)
    {
        CheckSizes(int.MaxValue, multipliers.Length);
        return Highs_getBasisInverseRow(highs, tableauRow, multipliers, null, null) != Error && Unscale(multipliers);
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        if (highs == 0)
            return;
        Highs_destroy(highs);
        self.Free();
        highs = 0;
    }

    /// <summary>HiGHS calls this at every pivot, and keeps the flag between calls.</summary>
    [UnmanagedCallersOnly]
    private static void Poll(int kind, byte* message, void* output, int* interrupt, nint state)
    {
        var engine = (HighsLp)GCHandle.FromIntPtr(state).Target!;
        if (interrupt is null)
            return;
        *interrupt = 0;
        if (kind != InteriorInterrupt && ++engine.polls % PivotsAPoll != 0)
            return;
        engine.running.Stepped?.Invoke(kind == InteriorInterrupt ? 1 : PivotsAPoll);
        *interrupt = engine.running.ShouldStop?.Invoke() == true ? 1 : 0;
    }

    /// <summary>A power of two, which is 1 for any ordinary row.</summary>
    private static double ScaleOf(Row row)
    {
        double smallest = double.PositiveInfinity,
            largest = 0;
        foreach (var term in row.Terms)
        {
            smallest = Math.Min(smallest, Math.Abs(term.Coefficient));
            largest = Math.Max(largest, Math.Abs(term.Coefficient));
        }
        if (largest == 0)
            return 1;
        double scale = Math.Max(largest < SmallestRow ? 1 / largest : 1, 2 * SmallestEntry / smallest);
        return Math.ScaleB(1, Math.ILogB(Math.Min(scale, LargestEntry / largest)));
    }

    private int Count(string name) => Highs_getIntInfoValue(highs, name, out int count) == 0 ? Math.Max(0, count) : 0;

    /// <summary>
    /// False if it was stopped. Presolve polls nothing, so it gets a deadline on HiGHS's own clock, which adds up over
    /// all runs.
    /// </summary>
    private bool TryInteriorPoint(double? deadline)
    {
        Check(Highs_setIntOptionValue(highs, "simplex_iteration_limit", int.MaxValue));
        Check(Highs_clearSolver(highs));
        Check(Highs_setStringOptionValue(highs, "solver", "ipm"));
        Check(Highs_setStringOptionValue(highs, "presolve", "on"));
        Check(Highs_setIntOptionValue(highs, "presolve_rule_off", DependentEquations));
        Check(Highs_setDoubleOptionValue(highs, "time_limit", deadline ?? double.PositiveInfinity));
        _ = Highs_run(highs);
        bool isStopped = Highs_getModelStatus(highs) is OutOfTime or Interrupted;
        Check(Highs_setDoubleOptionValue(highs, "time_limit", double.PositiveInfinity));
        Iterations += Count("crossover_iteration_count") + Count("simplex_iteration_count");
        Check(Highs_setStringOptionValue(highs, "solver", "simplex"));
        Check(Highs_setStringOptionValue(highs, "presolve", "off"));
        if (!isStopped)
            return true;
        // A simplex would first factor a basis for the point that was reached, which nothing can interrupt.
        Check(Highs_clearSolver(highs));
        hasBasis = false;
        return false;
    }

    private bool Unscale(Span<double> multipliers)
    {
        for (int row = 0; row < rowScales.Count; row++)
            multipliers[row] *= rowScales[row];
        return true;
    }

    /// <summary>Native code would run past a short buffer.</summary>
    private void CheckSizes(int columnEntries, int rowEntries)
    {
        ObjectDisposedException.ThrowIf(highs == 0, this);
        ArgumentOutOfRangeException.ThrowIfLessThan(columnEntries, Highs_getNumCol(highs));
        ArgumentOutOfRangeException.ThrowIfLessThan(rowEntries, rowCount);
    }

    private void Configure(LpStart start)
    {
        if (start == LpStart.Cold)
            start = LpStart.Warm;
        if (start == configured)
            return;
        configured = start;
        bool careful = start != LpStart.Warm;
        Check(
            Highs_setIntOptionValue(highs, "simplex_strategy", start == LpStart.Primal ? PrimalSimplex : DualSimplex)
        );
        Check(Highs_setIntOptionValue(highs, "simplex_scale_strategy", scales || careful ? Equilibration : NoScaling));
        Check(
            Highs_setDoubleOptionValue(highs, "primal_feasibility_tolerance", careful ? CarefulTolerance : Tolerance)
        );
        Check(Highs_setDoubleOptionValue(highs, "dual_feasibility_tolerance", careful ? CarefulTolerance : Tolerance));
    }
}
