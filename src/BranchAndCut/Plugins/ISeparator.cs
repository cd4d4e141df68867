using BranchAndCut.Search;

namespace BranchAndCut.Cuts;

/// <summary>
/// A family of rows. It writes each inequality once; the context lists them all or keeps the violated ones.
/// </summary>
public interface ISeparator : IPlugin
{
    /// <summary>
    /// Whether the rows are part of the model. Such a family cannot be off, and no solution may violate it.
    /// </summary>
    bool DefinesModel => false;

    /// <summary>
    /// False if the rows depend on the LP point, as Gomory cuts do. In static mode such a family is separated
    /// at the root, as in root mode, and it is no part of a relaxation or an exported model.
    /// </summary>
    bool CanList => true;

    /// <summary>The strategy used where the settings are silent.</summary>
    FamilySettings Defaults => new();

    /// <summary>Writes rows to <paramref name="rows"/>. Each must hold in the whole tree.</summary>
    void Separate(SeparationContext rows);
}
