using BranchAndCut.Crude.Instances;

namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>Rule 23. A line stops at its order's most, so only the least can be missed.</summary>
internal sealed class OrderRule : SimulatedRule
{
    private readonly Order[] orders;
    private readonly int[] lines;
    private readonly int firstCarried;

    public OrderRule(Stage stage)
        : base(stage)
    {
        orders = [.. Plant.Network.Instance.Orders];
        lines = Array.ConvertAll(orders, order => Plant.Network.LineBetween(order.From, order.To)!.Value);
        firstCarried = stage.Reserve(orders.Length);
    }

    public override bool PlaysEachPeriod => orders.Length > 0;

    /// <summary>What the line's orders left before this period.</summary>
    public double Room(Frame now, FlatLine line)
    {
        double room = double.PositiveInfinity;
        foreach (int index in line.Orders)
        {
            if (orders[index].Max is { } most && Covers(orders[index], now.Period))
                room = Fast.Min(room, most - now.Values[firstCarried + index]);
        }
        return room;
    }

    public override void Play(Frame now)
    {
        for (int index = 0; index < orders.Length; index++)
        {
            var order = orders[index];
            if (!Covers(order, now.Period))
                continue;
            double lack = order.Min - (now.Values[firstCarried + index] += now.Carried(Plant.Lines[lines[index]]));
            if (lack > Plant.Dust && now.Period == Math.Min(order.Last ?? Plant.Periods, Plant.Periods))
                now.Break(new(Strain.Order, now.Period, lack) { Line = lines[index] });
        }
    }

    private static bool Covers(Order order, int period) => order.First <= period && !(period > order.Last);
}
