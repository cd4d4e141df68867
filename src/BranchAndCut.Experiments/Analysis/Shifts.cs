namespace BranchAndCut.Experiments.Analysis;

/// <summary>What is added to each measure before a geometric mean, so that the smallest runs do not rule it.</summary>
internal static class Shifts
{
    public const double Time = 1,
        Nodes = 10,
        Pivots = 1000,
        Work = 1,
        Integral = 0.1;
}
