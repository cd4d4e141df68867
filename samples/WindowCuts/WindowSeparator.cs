using System;
using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;

namespace WindowCuts;

/// <summary>
/// What a tank feeds in periods a to b is at most its stock before a, plus what each restart in the window can deliver
/// by b.
/// A second row puts the most that a run under way in a can deliver in place of the stock.
/// </summary>
/// <param name="crude">The model, which crudecut passes in.</param>
public sealed class WindowSeparator(CrudeModel crude) : ISeparator
{
    /// <inheritdoc/>
    public string Name => "window";

    /// <inheritdoc/>
    public void Separate(SeparationContext rows)
    {
        RunningSum fed = rows.NewSum(),
            restarts = rows.NewSum();
        foreach (var tank in crude.Tanks)
        {
            for (int b = 1; b <= crude.Periods && !rows.ShouldStop; b++)
            {
                fed.Clear();
                restarts.Clear();

                // The window grows backwards, so each sum gains one term and each row is tested in constant time.
                for (int a = b; a >= 1; a--)
                {
                    double reach = Math.Min(tank.Max - tank.Min, (b - a + 1) * tank.MaxFeed);
                    fed.Add(tank.Feed[a]);
                    rows.AddSum(fed).AddSum(restarts, -1).Add(tank.Level[a - 1], -1).AtMost(-tank.Min);
                    rows.AddSum(fed).AddSum(restarts, -1).Add(tank.Feeding[a], -reach).AtMost(0);
                    restarts.Add(tank.Restart[a], reach);
                }
            }
        }
    }
}
