using BranchAndCut.Crude.Formulations;
using BranchAndCut.Cuts;

namespace BranchAndCut.Tests.Support;

/// <summary>INVALID for every tank with a minimum: it confuses the level with the usable volume.</summary>
internal sealed class HeelCut(CrudeModel crude) : ISeparator
{
    public string Name => "heel";

    public void Separate(SeparationContext rows)
    {
        foreach (var tank in crude.Tanks)
        {
            for (int t = 1; t <= crude.Periods; t++)
                rows.Add(tank.Level[t]).AtMost(tank.Max - tank.Min);
        }
    }
}
