namespace BranchAndCut.Crude.Simulating;

/// <summary>
/// A factor on the weight of a miss, by its kind, object and rough time. It grows where a miss stays, until moving the
/// miss elsewhere pays (the breakout method; Morris, 1993). Places share factors by a hash.
/// </summary>
internal sealed class Emphasis(FlatPlant plant)
{
    private const int Places = 1024;
    private const double Most = 1000;

    private readonly double[] extra = new double[Places];
    private readonly bool[] isMissed = new bool[Places];

    public double Of(Trouble trouble) => 1 + extra[PlaceOf(trouble)];

    public void Clear() => Array.Clear(extra);

    public void Note(Trouble trouble) => isMissed[PlaceOf(trouble)] |= trouble.Kind != Strain.Pace;

    /// <summary>Raises the factors of the misses that were noted, and lets the others fade.</summary>
    public void Update(double rise, double fade)
    {
        for (int place = 0; place < Places; place++)
            extra[place] =
                isMissed[place] ? Math.Min(Most, (1 + extra[place]) * rise - 1)
                : extra[place] < 1e-3 ? 0
                : extra[place] * fade;
        Array.Clear(isMissed);
    }

    private int PlaceOf(Trouble trouble) =>
        (
            97 * (int)trouble.Kind
            + 31 * (trouble.Tank + trouble.Parcel + trouble.Line)
            + 211 * trouble.Unit
            + 7 * (2 * trouble.Period / plant.RunLength)
        ) & (Places - 1);
}
