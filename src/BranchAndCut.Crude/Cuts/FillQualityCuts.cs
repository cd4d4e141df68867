namespace BranchAndCut.Crude.Cuts;

/// <summary>
/// What an idle tank receives can miss the spec only by as much as its own leftover stock makes up for.
/// The LP would rather dilute it with the stock of a run that is still feeding. Each period gives the row
/// of the best window that ends there, found by the maximum-subarray recurrence.
/// </summary>
internal sealed class FillQualityCuts(CrudeModel crude) : TankFamily(crude)
{
    public override bool CanList => false;

    protected override void Separate(SeparationContext rows, TankTerms tank)
    {
        if (tank.States is not { } states)
            return;
        var window = rows.NewSum();
        foreach (var track in Crude.Tracks)
        {
            if (!ReferenceEquals(track.Tank, tank.Tank))
                continue;
            Write(rows, window, tank, states, track, above: true);
            Write(rows, window, tank, states, track, above: false);
        }
    }

    private void Write(
        SeparationContext rows,
        RunningSum excess,
        TankTerms tank,
        StockStates states,
        QualityTrack track,
        bool above
    )
    {
        double room = above ? track.Span * tank.Initial - track.Content[0].Constant : track.Content[0].Constant;
        excess.Clear();
        excess.Add(-room);
        excess.Add(tank.Feeding[1], room);
        for (int t = 1; t <= Periods; t++)
        {
            if (t > 1)
            {
                excess.Add(states.Leftover[t - 1], -track.Span);
                if (-track.Span * states.Idle[t - 1].ValueAt(rows.Point) >= excess.Value - 1e-9)
                {
                    excess.Clear();
                    excess.Add(states.Idle[t - 1], -track.Span);
                }
            }
            double before = excess.Value;
            excess.Add(track.Received[t], above ? 1 : -1);
            if (above)
                excess.Add(tank.Inflow[t], -track.Span);
            if (excess.Value > before + 1e-9)
                rows.AddSum(excess).AtMost(0);
        }
    }
}
