namespace Peers;

/// <summary>What one solver made of one instance.</summary>
internal sealed record Answer(bool Proved, double? Objective, double? Bound, double Seconds)
{
    /// <summary>Solvers write "none" as a huge number.</summary>
    public static double? Finite(double value) => Math.Abs(value) < 1e19 ? value : null;
}
