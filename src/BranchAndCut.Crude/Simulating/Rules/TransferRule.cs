namespace BranchAndCut.Crude.Simulating.Rules;

/// <summary>
/// Plays the transfers, within rules 4 to 6 and 13. A transfer waits while any of its lines or tanks is not free, and
/// shifts between its sources for the spec that it aims at.
/// </summary>
internal sealed class TransferRule(Stage stage, SharedLines lines) : SimulatedRule(stage)
{
    private readonly Blender blender = new(stage.Plant);
    private readonly double[] room = new double[stage.Plant.Tanks.Length];

    public override bool PlaysEachPeriod => Array.Exists(Plant.Tanks, tank => tank.Inlets.Length > 0);

    public override void Play(Frame now)
    {
        var transfers = Outline.TransfersAt(now.Period);
        for (int i = 0; i < transfers.Count; i++)
        {
            var transfer = transfers[i];
            int tank = transfer.Tank;
            double volume = transfer.Level - now.Level(tank);
            if (
                volume <= Plant.Dust
                || (now.Period > Frozen && !Outline.MayReceive(tank, now.Period))
                || (!Plant.Tanks[tank].SendsWhileReceiving && now.Sends(tank))
            )
                continue;
            if (transfer.Parts is [var only])
                MoveAlone(now, only, volume);
            else if (transfer.TakesTurns)
                MoveInTurn(now, transfer, volume);
            else
                MoveTogether(now, transfer, volume);
        }
    }

    private void MoveAlone(Frame now, Part part, double volume)
    {
        var line = part.Line;
        if (now.Period < now.Ready(line.From))
            return;
        double least = line.LeastIntake;
        now.Move(
            line,
            StepOf(Fast.Min(volume, now.Stock(line.From)), least, Fast.Min(part.Rate, lines.Room(now, line)))
        );
    }

    private void MoveInTurn(Frame now, Batch transfer, double volume)
    {
        var parts = transfer.Parts;
        for (int pass = 0; pass < 2; pass++)
        {
            blender.Clear();
            for (int i = 0; i < parts.Length; i++)
                blender.Add(parts[i].Line.From, i == parts.Length - 1 ? volume : 0, 0, volume);
            Blend(now, transfer);
            double share = 1;
            for (int i = 0; i < parts.Length; i++)
                share =
                    blender.Volumes[i] > 0
                        ? Fast.Min(share, now.Stock(parts[i].Line.From) / blender.Volumes[i])
                        : share;
            if (share == 1)
                break;
            volume *= share;
        }
        for (int i = 0; i < parts.Length; i++)
            MoveAlone(now, parts[i], blender.Volumes[i]);
    }

    private void MoveTogether(Frame now, Batch transfer, double volume)
    {
        var parts = transfer.Parts;
        double rate = transfer.Rate,
            least = 0,
            most = rate * Fast.Min(1, lines.JointRoom(now, transfer));
        for (int i = 0; i < parts.Length; i++)
        {
            var line = parts[i].Line;
            if (now.Period < now.Ready(line.From))
                return;
            double perPart = rate / parts[i].Rate;
            room[i] = lines.Room(now, line);
            volume = Fast.Min(volume, perPart * now.Stock(line.From));
            least = Fast.Max(least, Fast.Max(perPart * line.Min, line.LeastIntake));
            most = Fast.Min(most, perPart * room[i]);
        }
        double step = StepOf(volume, least, most);
        if (step <= Plant.Dust)
            return;
        blender.Clear();
        for (int i = 0; i < parts.Length; i++)
        {
            var line = parts[i].Line;
            blender.Add(line.From, step * parts[i].Rate / rate, line.Min, Fast.Min(room[i], now.Stock(line.From)));
        }
        Blend(now, transfer);
        for (int i = 0; i < parts.Length; i++)
            now.Move(parts[i].Line, blender.Volumes[i]);
    }

    private double StepOf(double volume, double least, double most) =>
        most > Plant.Dust
        && SharedLines.Step(volume, least, most, Plant.Dust) is var step
        && step >= least - 2 * Plant.Dust
            ? step
            : 0;

    private void Blend(Frame now, Batch transfer)
    {
        if (transfer.Aim is { } aim)
            blender.Meet(now, aim, transfer.Tank);
        if (now.Period > Frozen)
            blender.Meet(now, Plant.Tanks[transfer.Tank].Limits, transfer.Tank);
    }
}
