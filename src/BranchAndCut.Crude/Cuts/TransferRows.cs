namespace BranchAndCut.Crude.Cuts;

/// <summary>Rule 5: a transfer line is shut while its charging tank feeds or its storage tank receives.</summary>
internal sealed class TransferRows(CrudeModel crude) : CrudeFamily(crude)
{
    public override bool DefinesModel => true;

    public override void Separate(SeparationContext rows)
    {
        var network = Crude.Builder.Network;
        for (int j = 0; j < Crude.Tanks.Count; j++)
            Shut(rows, network.LinesInto(Crude.Tanks[j].Tank.Name), Crude.Tanks[j].Feeding);
        foreach (var storage in Crude.Supply.Storage)
            Shut(rows, network.LinesOutOf(storage.Tank.Name), storage.Receiving);
    }

    private void Shut(SeparationContext rows, List<int> lines, IReadOnlyList<Expression> busy)
    {
        foreach (int line in lines)
        {
            double rate = Crude.Supply.MaxRate(line);
            for (int t = 1; t <= Periods; t++)
            {
                if (!busy[t].Terms.IsEmpty)
                    rows.Add(Crude.Supply.Flows[line][t]).Add(busy[t], rate).AtMost(rate);
            }
        }
    }
}
