namespace BranchAndCut.Cuts.General;

/// <summary>The common ground of the cuts that are derived from the LP's rows and know nothing of the problem.</summary>
internal abstract class GeneralSeparator(string name, SeparationMode mode) : ISeparator
{
    public string Name => name;

    public bool CanList => false;

    public FamilySettings Defaults =>
        new()
        {
            Mode = mode,
            RootRounds = 10,
            CutsPerRound = 50,
            Frequency = 5,
        };

    public void Separate(SeparationContext rows)
    {
        if (rows.Lp is { } lp)
            Separate(rows, lp);
    }

    protected abstract void Separate(SeparationContext rows, LpView lp);
}
