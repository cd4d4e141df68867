namespace BranchAndCut.Crude.Cuts;

/// <summary>A storage tank that cannot send and receive at once sends only what it held, fills only the room it had, and needs a vessel to receive.</summary>
internal sealed class StorageStockCuts(CrudeModel crude) : CrudeFamily(crude)
{
    public override void Separate(SeparationContext rows)
    {
        foreach (var storage in Crude.Supply.Storage)
        {
            double min = Crude.Builder.Scaled(storage.Tank.Min),
                max = Crude.Builder.Limit(storage.Tank.Max);
            for (int t = 1; t <= Periods; t++)
            {
                if (storage.Receiving[t].Terms.IsEmpty)
                    continue;
                rows.Add(storage.Level[t - 1]).Add(storage.Outflow[t], -1).AtLeast(min);
                rows.Add(storage.Level[t - 1]).Add(storage.Inflow[t]).AtMost(max);
                foreach (var vessel in storage.Vessels)
                    rows.Add(vessel.Docked[t]);
                rows.Add(storage.Receiving[t], -1).AtLeast(0);
            }
        }
    }
}
