namespace BranchAndCut.Crude.Cuts;

/// <summary>
/// Each start-up delivers at most one tankful. The paper ends the sum at L(q) always, which is INVALID when the demand
/// exceeds a tankful: the last of several restarts can come later. That form is kept, off, to show the audit at work.
/// </summary>
internal sealed class StartUpCapacityCuts(CrudeModel crude, bool asPrinted) : StartUpCuts(crude)
{
    protected override double Reach(TankTerms tank, int t) => Math.Min(base.Reach(tank, t), tank.Max);

    protected override int LastCounted(TankTerms tank, double volume) =>
        tank.Demand > tank.Max && !asPrinted ? Periods + 1 : LatestRestart(tank, volume);

    protected override void Write(SeparationContext startUps, TankTerms tank, RunningSum fed, double volume) =>
        startUps.AddSum(fed, -1 / volume).Add(tank.Feeding[1], tank.Initial / volume).AtLeast(0);
}
