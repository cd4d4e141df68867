namespace BranchAndCut.Crude.Cuts;

/// <summary>Rules 3 and 5: an unloading line runs only while its vessel is docked and its tank is receiving.</summary>
internal sealed class UnloadingRows(CrudeModel crude) : CrudeFamily(crude)
{
    public override bool DefinesModel => true;

    public override void Separate(SeparationContext rows)
    {
        foreach (var vessel in Crude.Supply.Vessels)
            Open(rows, vessel.Lines, vessel.Open);
        if (Crude.Instance.StorageSendsWhileReceiving)
            return;
        foreach (var storage in Crude.Supply.Storage)
            Open(rows, Crude.Builder.Network.LinesInto(storage.Tank.Name), storage.Receiving);
    }

    private void Open(SeparationContext rows, List<int> lines, Expression[] isOpen)
    {
        foreach (int line in lines)
        {
            var flow = Crude.Supply.Flows[line];
            for (int t = 1; t <= Periods; t++)
            {
                if (!flow[t].Terms.IsEmpty)
                    rows.Add(flow[t]).Add(isOpen[t], -Crude.Supply.MaxRate(line)).AtMost(0);
            }
        }
    }
}
