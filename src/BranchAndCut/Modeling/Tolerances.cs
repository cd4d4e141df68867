namespace BranchAndCut.Modeling;

internal static class Tolerances
{
    public const double Integrality = 1e-6;

    public const double Feasibility = 1e-6;

    /// <summary>Between the LP's own 1e-7 and <see cref="Feasibility"/>, so that a defining row is neither found twice nor missed.</summary>
    public const double DefiningViolation = 2e-7;

    /// <summary>The relative difference below which two objective values count as equal.</summary>
    public const double Objective = 1e-7;

    /// <summary>LP engines drop coefficients this small without mending the sides.</summary>
    public const double TinyCoefficient = 2e-9;
}
