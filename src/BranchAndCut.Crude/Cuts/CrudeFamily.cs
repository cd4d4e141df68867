namespace BranchAndCut.Crude.Cuts;

/// <summary>A family of the crude model. Its name and default mode stand in <see cref="FamilyCatalog"/>.</summary>
internal abstract class CrudeFamily(CrudeModel crude) : ISeparator
{
    public required string Name { get; init; }

    public virtual bool DefinesModel => false;

    public virtual bool CanList => true;

    public required FamilySettings Defaults { get; init; }

    protected CrudeModel Crude => crude;

    protected int Periods => crude.Periods;

    public abstract void Separate(SeparationContext rows);
}

/// <summary>A family whose rows each concern one charging tank.</summary>
internal abstract class TankFamily(CrudeModel crude) : CrudeFamily(crude)
{
    /// <summary>A denominator below this would give coefficients too large to trust.</summary>
    protected const double LeastVolume = 1e-5;

    public sealed override void Separate(SeparationContext rows)
    {
        for (int j = 0; j < Crude.Tanks.Count; j++)
            Separate(rows, Crude.Tanks[j]);
    }

    protected abstract void Separate(SeparationContext rows, TankTerms tank);

    /// <summary>L(q): the last period in which the tank can restart and still deliver this volume in all.</summary>
    protected int LatestRestart(TankTerms tank, double volume) =>
        (int)Math.Max(0, Periods + 1 - Math.Floor((volume - tank.Initial) / tank.MaxFeed + 1e-9));
}
