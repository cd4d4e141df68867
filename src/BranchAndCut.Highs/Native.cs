using System.Runtime.InteropServices;

namespace BranchAndCut.Highs;

/// <summary>The part of HiGHS's C API in use. It has no entry for a MIP solve.</summary>
internal static unsafe partial class Native
{
    public const string Library = "highs";
    public const int Error = -1;

    [LibraryImport(Library)]
    public static partial nint Highs_create();

    [LibraryImport(Library)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setBoolOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setIntOptionValue(nint highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setDoubleOptionValue(nint highs, string option, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setStringOptionValue(nint highs, string option, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(nint highs, string info, out int value);

    [LibraryImport(Library)]
    public static partial int Highs_setCallback(
        nint highs,
        delegate* unmanaged<int, byte*, void*, int*, nint, void> callback,
        nint state
    );

    [LibraryImport(Library)]
    public static partial int Highs_startCallback(nint highs, int kind);

    [LibraryImport(Library)]
    public static partial int Highs_clearModel(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_clearSolver(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_run(nint highs);

    [LibraryImport(Library)]
    public static partial double Highs_getRunTime(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getModelStatus(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_addCols(
        nint highs,
        int count,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        int nonzeros,
        int* starts,
        int* rows,
        double* values
    );

    [LibraryImport(Library)]
    public static partial int Highs_addRows(
        nint highs,
        int count,
        double[] lower,
        double[] upper,
        int nonzeros,
        int[] starts,
        int[] columns,
        double[] values
    );

    [LibraryImport(Library)]
    public static partial int Highs_deleteRowsBySet(nint highs, int count, ReadOnlySpan<int> rows);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsBoundsBySet(
        nint highs,
        int count,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper
    );

    [LibraryImport(Library)]
    public static partial int Highs_getSolution(
        nint highs,
        Span<double> values,
        double* reducedCosts,
        double* activities,
        Span<double> rowDuals
    );

    [LibraryImport(Library)]
    public static partial int Highs_getDualRay(nint highs, out int hasRay, Span<double> ray);

    [LibraryImport(Library)]
    public static partial int Highs_getBasis(nint highs, Span<int> columns, Span<int> rows);

    [LibraryImport(Library)]
    public static partial int Highs_setBasis(nint highs, ReadOnlySpan<int> columns, ReadOnlySpan<int> rows);

    [LibraryImport(Library)]
    public static partial int Highs_getBasicVariables(nint highs, Span<int> variables);

    [LibraryImport(Library)]
    public static partial int Highs_getBasisInverseRow(
        nint highs,
        int row,
        Span<double> values,
        int* nonzeros,
        int* indices
    );

    [LibraryImport(Library)]
    public static partial int Highs_getNumCol(nint highs);
}
