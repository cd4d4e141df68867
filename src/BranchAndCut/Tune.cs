namespace BranchAndCut;
#pragma warning disable
public static class Tune
{
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable("X_" + name) is { } s ? double.Parse(s, CultureInfo.InvariantCulture) : value;
    public static readonly double Floor = Get("FLOOR", 1e-6);
    public static readonly double Plunge = Get("PLUNGE", 0.5);
}
