namespace BranchAndCut.Crude.Cuts;

/// <summary>A part of the stock exists only in its own state. Switched off, the model keeps plain levels instead.</summary>
internal sealed class StockByStateRows(CrudeModel crude) : TankFamily(crude)
{
    public override bool DefinesModel => Crude.Builder.Settings.SplitsStock;

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        if (tank.States is not { } states)
            return;
        foreach (var part in states.Parts)
            rows.Add(part.Column).Add(part.Weight, -part.Room).AtMost(0);
    }
}
