namespace BranchAndCut.Lp;

/// <summary>A row that has entered an LP. Compared by reference: the pool makes equal rows one object.</summary>
internal sealed class Cut(Row row, Family family, long hash)
{
    public Row Row => row;

    public Family Family => family;

    public long Hash => hash;

    /// <summary>Scans of the pool since the cut was last violated or in the LP. Guarded by the pool's lock.</summary>
    public int IdleScans { get; set; }
}
