namespace BranchAndCut.Modeling;

/// <summary>A variable of a <see cref="Model"/>.</summary>
/// <param name="Name">Shown in results and exported files.</param>
/// <param name="Lower">The lower bound, or negative infinity.</param>
/// <param name="Upper">The upper bound, or positive infinity.</param>
/// <param name="IsInteger">Whether only whole values are allowed.</param>
/// <param name="Priority">Fractional columns of a higher priority are branched on first.</param>
public sealed record Column(string Name, double Lower, double Upper, bool IsInteger = false, int Priority = 0);
