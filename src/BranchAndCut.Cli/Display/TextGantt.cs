using System.Text;

namespace BranchAndCut.Cli.Display;

/// <summary>A schedule as rows of text, one column per period.</summary>
internal static class TextGantt
{
    private const int LineWidth = 110;

    public static string Of(Movements moved)
    {
        var instance = moved.Network.Instance;
        int cellWidth = 5;
        foreach (var tank in instance.ChargingTanks)
            cellWidth = Math.Max(cellWidth, tank.Name.Length + 2);
        int perBlock = Math.Max(4, LineWidth / cellWidth);
        var text = new StringBuilder();
        for (int first = 1; first <= instance.Periods; first += perBlock)
            text.AppendLine().Append(Block(moved, first, Math.Min(perBlock, instance.Periods - first + 1)).ToText());
        return text.AppendLine("(# at the berth, ~ waiting, + being filled, > feeding)").ToString();
    }

    private static Table Block(Movements moved, int first, int count)
    {
        string[] Row(string name, Func<int, string> cell)
        {
            string[] row = new string[count + 1];
            for (int i = 0; i <= count; i++)
                row[i] = i == 0 ? name : cell(first + i - 1);
            return row;
        }
        var instance = moved.Network.Instance;
        var table = new Table("", Row("period", t => Invariant($"{t}")));
        foreach (var stay in moved.Schedule.Berthings)
        {
            int arrival = instance.Vessels.First(vessel => vessel.Name == stay.Vessel).Arrival;
            table.Add([.. Row(stay.Vessel, t => t > stay.Last || t < arrival ? "."
                    : t < stay.First ? "~"
                    : "#")]);
        }
        foreach (var tank in instance.ChargingTanks)
            table.Add([.. Row(tank.Name, t => moved.Outflow(tank.Name, t) > 0 ? ">"
                    : moved.Inflow(tank.Name, t) > 0 ? "+"
                    : ".")]);
        foreach (var feed in moved.Schedule.Feeds)
            table.Add([.. Row(feed.Unit, t => feed.Tanks[t - 1])]);
        return table;
    }
}
