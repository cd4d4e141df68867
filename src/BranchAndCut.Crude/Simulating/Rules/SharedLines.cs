namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>What a line can still carry in a period, under all rules that limit it.</summary>
internal sealed class SharedLines(PipelineRule pipelines, OrderRule orders)
{
    public double Room(Frame now, FlatLine line)
    {
        if (line.IsShut(now.Period))
            return 0;
        double room = line.Orders.Length == 0 ? line.Top : Fast.Min(line.Top, orders.Room(now, line));
        if (line.Unit < 0)
            room -= now.Carried(line);
        return Fast.Max(0, line.Pipeline < 0 ? room : Fast.Min(room, pipelines.Room(now, line)));
    }

    /// <summary>By how much all parts of a batch can be scaled, if each fits its line alone.</summary>
    public double JointRoom(Frame now, Batch batch) => pipelines.JointRoom(now, batch);

    /// <summary>The most of a volume to move now that leaves enough for each further period that it needs.</summary>
    public static double Step(double volume, double least, double most, double dust)
    {
        if (volume <= most + dust)
            return Fast.Min(volume, most + dust);
        double step = volume - (Math.Ceiling((volume - dust) / most) - 1) * least;
        return step < least - dust ? most : Fast.Min(step, most);
    }
}
