namespace BranchAndCut.Modeling;

internal static class Tolerances
{
    /// <summary>The most relative error of one operation on doubles, rounded up.</summary>
    public const double Rounding = 1.2e-16;

    public const double Integrality = 1e-6;

    public const double Feasibility = 1e-6;

    /// <summary>
    /// Between the LP's own 1e-7 and <see cref="Feasibility"/>, so that a defining row is neither found twice nor
    /// missed.
    /// </summary>
    public const double DefiningViolation = 2e-7;

    /// <summary>The relative difference below which two objective values count as equal.</summary>
    public const double Objective = 1e-7;

    /// <summary>A cut's coefficient this small is moved to the side through its column's bounds.</summary>
    public const double TinyTerm = 2e-9;
}
