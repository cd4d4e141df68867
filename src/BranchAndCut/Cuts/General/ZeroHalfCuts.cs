using System.Collections;
using BranchAndCut.Lp;
using BranchAndCut.Modeling;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// Half the sum of some whole rows over integer columns, rounded: ⌊½·Σ a⌋·x ≤ ⌊½·Σ b⌋ (Caprara and Fischetti,
/// 1996). It is violated if Σ b is odd, and the rows' slacks and the distances of the odd columns from their
/// bounds add up to less than 1.
/// Proof: it is a rounding cut, which <see cref="MixedIntegerRounder"/> derives.
/// Separation: Gaussian elimination modulo 2, with tight rows as pivots and the farthest columns first (Koster,
/// Zymolka and Kutschka, 2009).
/// </summary>
internal sealed class ZeroHalfCuts(SeparationMode mode) : GeneralSeparator("zero-half", mode)
{
    private const int MaxRows = 1000,
        MaxCuts = 100;

    /// <summary>Slacks and distances must add up to less than this, so that the cut is worth its row.</summary>
    private const double MostSlack = 0.95;

    private MixedIntegerRounder? rounder;

    protected override void Separate(SeparationContext rows, LpView lp)
    {
        rounder ??= new MixedIntegerRounder(lp);
        double[] point = rows.Point.ToArray(),
            distances = new double[point.Length];
        foreach (int column in lp.Space.Integers)
            distances[column] = Math.Min(point[column] - lp.Lower[column], lp.Upper[column] - point[column]);
        int[] columns =
        [
            .. lp
                .Space.Integers.Where(column => distances[column] > Tolerances.Integrality)
                .OrderByDescending(column => distances[column]),
        ];
        var (used, sums) = Parities(lp, point, columns);
        var found = new List<(double Slack, BitArray Rows)>();
        void Test(Parity sum)
        {
            if (!sum.IsOdd)
                return;
            double slack = sum.Slack;
            for (int i = 0; i < columns.Length && slack < MostSlack; i++)
                slack += sum.Columns[i] ? distances[columns[i]] : 0;
            if (slack < MostSlack)
                found.Add((slack, new(sum.Rows)));
        }
        for (int i = 0; i < columns.Length && !rows.ShouldStop; i++)
        {
            if (
                sums.Find(sum => !sum.IsPivot && sum.Columns[i] && sum.Slack <= Tolerances.Feasibility) is not { } pivot
            )
                continue;
            Test(pivot);
            pivot.IsPivot = true;
            foreach (var sum in sums)
            {
                if (sum != pivot && sum.Columns[i])
                    sum.Add(pivot);
            }
        }
        sums.ForEach(Test);
        foreach (var (_, chosen) in found.OrderBy(entry => entry.Slack).Take(MaxCuts))
        {
            rounder.Clear();
            for (int i = 0; i < used.Count; i++)
            {
                if (chosen[i])
                    rounder.AddRow(used[i], 0.5, point);
            }
            rounder.WriteGomoryCut(rows);
        }
    }

    private static bool IsOdd(double whole) => whole % 2 != 0;

    private static (List<int> Used, List<Parity> Sums) Parities(LpView lp, double[] point, int[] columns)
    {
        var places = columns.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var (used, sums) = (new List<int>(), new List<Parity>());
        for (int index = 0; index < lp.ModelRowCount && used.Count < MaxRows; index++)
        {
            var row = lp.Rows[index];
            double activity = row.ActivityAt(point),
                side = row.Upper - activity <= activity - row.Lower ? row.Upper : row.Lower;
            if (!(Math.Abs(side - activity) < MostSlack) || !double.IsInteger(side) || !IsWhole(row, lp))
                continue;
            var sum = new Parity(new(columns.Length), new(MaxRows), Math.Abs(side - activity)) { IsOdd = IsOdd(side) };
            foreach (var (column, coefficient) in row.Terms)
            {
                if (!IsOdd(coefficient))
                    continue;
                sum.IsOdd ^= IsOdd(
                    point[column] - lp.Lower[column] <= lp.Upper[column] - point[column]
                        ? lp.Lower[column]
                        : lp.Upper[column]
                );
                if (places.TryGetValue(column, out int place))
                    sum.Columns[place] = true;
            }
            if (!sum.Columns.HasAnySet())
                continue;
            sum.Rows[used.Count] = true;
            used.Add(index);
            sums.Add(sum);
        }
        return (used, sums);
    }

    private static bool IsWhole(Row row, LpView lp)
    {
        foreach (var (column, coefficient) in row.Terms)
        {
            if (!lp.IsInteger[column] || !double.IsInteger(coefficient))
                return false;
        }
        return true;
    }

    /// <summary>A sum of rows modulo 2. Only tight rows are added to it, so its slack stays.</summary>
    private sealed class Parity(BitArray columns, BitArray rows, double slack)
    {
        public BitArray Columns => columns;
        public BitArray Rows => rows;
        public double Slack => slack;
        public bool IsOdd { get; set; }
        public bool IsPivot { get; set; }

        public void Add(Parity other)
        {
            columns.Xor(other.Columns);
            rows.Xor(other.Rows);
            IsOdd ^= other.IsOdd;
        }
    }
}
