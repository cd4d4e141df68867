using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Schedules;
using BranchAndCut.Search;

namespace BranchAndCut.Crude.Problems;

/// <summary>
/// Lets a solution become the incumbent only if its schedule passes the verifier, on the instance as it was
/// given.
/// </summary>
internal sealed class VerifierGate(CrudeModel crude, Instance given, Action<Violation> rejected) : ISolutionRepair
{
    public string Name => "verifier";

    public double[]? Repair(ReadOnlySpan<double> solution, Func<bool> shouldStop)
    {
        double[] point = solution.ToArray();
        var violations = Verifier.CheckValid(given, ScheduleReader.Read(crude, point), crude.Plan.Blending).Violations;
        if (violations.Count == 0)
            return point;
        rejected(violations[0]);
        return null;
    }
}
