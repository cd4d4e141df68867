using BranchAndCut.Modeling;
using BranchAndCut.Presolve;

namespace BranchAndCut.Tree;

/// <summary>
/// Rounds the fractional columns that cost nothing and that no row holds back, such as a valve that is open just as far
/// as its flow needs. The point stays optimal, and a branch on such a column would leave one child where its parent is.
/// </summary>
internal sealed class FreeRounder(SearchSpace space)
{
    private readonly List<(int Column, double Value)> rounded = [];

    /// <summary>Takes the rounded columns off the list.</summary>
    public void Round(double[] point, List<int> fractional)
    {
        rounded.Clear();
        // One column's rounding may make room for another's.
        int before = -1;
        while (before != fractional.Count)
        {
            before = fractional.Count;
            int kept = 0;
            for (int i = 0; i < before; i++)
            {
                var (column, value) = (fractional[i], point[fractional[i]]);
                if (TryRound(point, column))
                    rounded.Add((column, value));
                else
                    fractional[kept++] = column;
            }
            fractional.RemoveRange(kept, before - kept);
        }
    }

    /// <summary>For a point that an unlisted row may have turned down. False if nothing was rounded.</summary>
    public bool TryUndo(double[] point, List<int> fractional)
    {
        foreach (var (column, value) in rounded)
        {
            point[column] = value;
            fractional.Add(column);
        }
        return rounded.Count > 0;
    }

    private bool TryRound(double[] point, int column)
    {
        double value = point[column];
        if (space.Objective.Scaled[column] != 0)
            return false;
        point[column] = Math.Ceiling(value);
        if (RowsHold(point, column))
            return true;
        point[column] = Math.Floor(value);
        if (RowsHold(point, column))
            return true;
        point[column] = value;
        return false;
    }

    private bool RowsHold(double[] point, int column)
    {
        foreach (int index in space.Incidence.RowsOf(column))
        {
            var row = space.Incidence.Rows[index];
            if (row.ViolationAt(point) > Tolerances.DefiningViolation * row.ToleranceScale)
                return false;
        }
        return true;
    }
}
