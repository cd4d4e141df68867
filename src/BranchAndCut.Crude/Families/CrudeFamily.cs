using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families;

/// <summary>
/// A family of the crude model, with its premises. Derive from it, or from <see cref="TankFamily"/>, to have them
/// tested at each object.
/// </summary>
/// <param name="crude">The model.</param>
/// <param name="info">The family's name, kind and premises.</param>
public abstract class CrudeFamily(CrudeModel crude, FamilyInfo info) : ISeparator
{
    /// <inheritdoc/>
    public string Name => info.Name;

    /// <inheritdoc/>
    public virtual bool DefinesModel => info.Kind == FamilyKind.Defining;

    /// <inheritdoc/>
    public virtual bool CanList => true;

    /// <inheritdoc/>
    public virtual FamilySettings Defaults => new() { Mode = info.Mode };

    /// <summary>The model.</summary>
    protected CrudeModel Crude => crude;

    /// <summary>The length of the horizon.</summary>
    protected int Periods => crude.Periods;

    /// <summary>The vessels at which the premises hold, if those are its scope.</summary>
    protected IReadOnlyList<VesselTerms> Vessels { get; } =
    [.. crude.Vessels.Where(terms => info.Scope == FamilyScope.Vessels && crude.Allows(info, terms.Vessel.Name))];

    /// <summary>The tanks of any kind at which the premises hold, if those are its scope.</summary>
    protected IReadOnlyList<StockTerms> Stocks { get; } =
    [.. crude.Stocks.Where(terms => info.Scope == FamilyScope.Stocks && crude.Allows(info, terms.Tank.Name))];

    /// <summary>The charging tanks at which the premises hold, if those are its scope.</summary>
    protected IReadOnlyList<TankTerms> Tanks { get; } =
    [.. crude.Tanks.Where(terms => info.Scope == FamilyScope.Tanks && crude.Allows(info, terms.Tank.Name))];

    /// <summary>The groups of units at which the premises hold, if those are its scope.</summary>
    protected IReadOnlyList<UnitGroup> Units { get; } =
    [
        .. crude.Units.Where(group =>
            info.Scope == FamilyScope.Units && group.Units.All(unit => crude.Allows(info, unit.Name))
        ),
    ];

    /// <inheritdoc/>
    public abstract void Separate(SeparationContext rows);
}

/// <summary>A family whose rows each concern one charging tank.</summary>
/// <param name="crude">The model.</param>
/// <param name="info">The family's name, kind and premises.</param>
public abstract class TankFamily(CrudeModel crude, FamilyInfo info) : CrudeFamily(crude, info)
{
    /// <summary>A denominator below this would give coefficients too large to trust.</summary>
    protected const double LeastVolume = 1e-5;

    /// <inheritdoc/>
    public sealed override void Separate(SeparationContext rows)
    {
        for (int j = 0; j < Tanks.Count; j++)
            Separate(rows, Tanks[j]);
    }

    /// <summary>Writes the rows of one tank at which the premises hold.</summary>
    protected abstract void Separate(SeparationContext rows, TankTerms tank);
}
