using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// Each part of a tank's stock exists only in its own state: I(t) ≤ room·weight(t). Every row is tested.
/// These rows define the columns of the reformulation of the same name. So this is the one defining family that
/// can be off: the model then keeps plain levels, and has no such columns.
/// </summary>
internal sealed class StockByStateRows(CrudeModel crude) : TankFamily(crude, Info)
{
    public static FamilyInfo Info { get; } =
        new("stock-by-state", FamilyKind.Defining) { NeedsStrong = true, Mode = SeparationMode.Static };

    public override bool DefinesModel => Tanks.Any(tank => tank.States is not null);

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        var parts = tank.States?.Parts ?? [];
        for (int i = 0; i < parts.Count; i++)
            rows.Add(parts[i].Column).Add(parts[i].Weight, -parts[i].Room).AtMost(0);
    }
}
