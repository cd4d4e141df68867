using BranchAndCut.Modeling;
using BranchAndCut.Settings;
using BranchAndCut.Statistics;

namespace BranchAndCut.Lp;

/// <summary>A row that has entered an LP. Compared by reference: the pool makes equal rows one object.</summary>
internal sealed class Cut(Row row, Family family, long hash)
{
    public Row Row => row;
    public Family Family => family;
    public long Hash => hash;

    /// <summary>The node in whose subtree alone the row holds; null if it holds everywhere.</summary>
    public object? Scope { get; init; }

    /// <summary>Scans of the pool since the cut was last violated or in the LP. Guarded by the pool's lock.</summary>
    public int IdleScans { get; set; }
}

/// <summary>One stay of a cut in one worker's LP.</summary>
internal sealed class CutStay(Cut cut)
{
    public Cut Cut => cut;

    /// <summary>Solves since it last had a dual value.</summary>
    public int Age { get; set; }

    public int Solves { get; set; }
    public int TightSolves { get; set; }

    /// <summary>How it was found, if cuts are logged and it did not come back with a stored basis.</summary>
    public CutRecord? Record { get; set; }
}
