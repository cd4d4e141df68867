namespace BranchAndCut.Crude.Simulating;

/// <summary>Comparisons in one instruction. Those of <see cref="Math"/> also order NaN and −0.</summary>
internal static class Fast
{
    public static double Min(double a, double b) => double.MinNative(a, b);

    public static double Max(double a, double b) => double.MaxNative(a, b);

    /// <summary>The upper end wins if the two cross.</summary>
    public static double Clamp(double value, double least, double most) => Min(Max(value, least), most);
}
