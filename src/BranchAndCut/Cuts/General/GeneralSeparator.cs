using BranchAndCut.Lp;

namespace BranchAndCut.Cuts.General;

/// <summary>
/// The common ground of the cuts that are derived from the LP's rows and know nothing of the problem.
/// </summary>
internal abstract class GeneralSeparator(string name, SeparationMode mode) : ISeparator
{
    /// <summary>A value nearer than this to a whole number, or a smaller violation, promises no cut.</summary>
    protected const double LeastFraction = 1e-4;

    public string Name => name;

    public bool CanList => false;

    public FamilySettings Defaults =>
        new()
        {
            Mode = mode,
            RootRounds = mode == SeparationMode.Off ? 10 : 60,
            CutsPerRound = 50,
            Frequency = 5,
        };

    public void Separate(SeparationContext rows)
    {
        if (rows.Lp is { } lp)
            Separate(rows, lp);
    }

    protected static bool IsFractional(double binary) => binary is > LeastFraction and < 1 - LeastFraction;

    protected abstract void Separate(SeparationContext rows, LpView lp);
}
