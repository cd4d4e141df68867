namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>Rule 24: the lines' start and volume costs, and their least lots.</summary>
internal sealed class OperationRule(Stage stage) : SimulatedRule(stage)
{
    public override bool PlaysEachPeriod =>
        Array.Exists(Plant.Lines, line => line.Line.CountsOperations || line.Line.VolumeCost != 0);

    public override void Open(Frame opening)
    {
        foreach (var line in Plant.Lines)
        {
            if (line.Line is { CountsOperations: true, Carried: { } carried })
                opening.Operations.Add(new(line.Index, -1, Math.Max(0, line.Line.MinLot - carried)));
        }
    }

    public override void Play(Frame now)
    {
        var running = now.Operations;
        for (int i = running.Count - 1; i >= 0; i--)
        {
            var (index, parcel, lack) = running[i];
            if (now.Carried(Plant.Lines[index]) > 0)
                continue;
            running.RemoveAt(i);
            // It can be mended either way: by carrying the rest, or by not beginning.
            if (lack > Plant.Dust)
                now.Break(
                    new(
                        Strain.Lot,
                        now.Period,
                        Fast.Clamp(Plant.Lines[index].Line.MinLot - lack, Plant.PeriodFeed / 10, lack)
                    )
                    {
                        Line = index,
                        Parcel = parcel,
                    }
                );
        }
        foreach (var (index, parcel, volume) in now.Passages)
        {
            var line = Plant.Lines[index].Line;
            now.Cost += line.VolumeCost * volume;
            if (!line.CountsOperations)
                continue;
            int place = 0;
            while (place < running.Count && running[place].Line < index)
                place++;
            if (place == running.Count || running[place].Line > index)
            {
                now.Cost += line.StartCost;
                running.Insert(place, new(index, parcel, line.MinLot));
            }
            running[place] = new(index, parcel, Fast.Max(0, running[place].Lack - volume));
        }
    }
}
