using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Cuts;

namespace BranchAndCut.Crude.Families.Defining;

/// <summary>
/// A tank cannot un-mix what it has held. These are the <see cref="ExcessRows"/> from period 0 on, with P the
/// opening stock's own excess, and θ its opening value or that of a crude that it can receive.
/// With θ the opening value, they make its outflow exactly linear until it first receives. One sign is enough, as
/// the balance of contents turns either into the other.
/// </summary>
internal sealed class KnownBlendRows(CrudeModel crude) : CrudeFamily(crude, Info)
{
    private readonly ExcessRows excess = new(crude.Periods);
    private readonly double[][] thresholds = [.. crude.Tracks.Select(ThresholdsOf)];

    public static FamilyInfo Info { get; } =
        new("known-blend", FamilyKind.Defining) { Scope = FamilyScope.Stocks, NeedsBlends = true };

    public override bool CanList => false;

    public override void Separate(SeparationContext rows)
    {
        var sum = rows.NewSum();
        for (int k = 0; k < thresholds.Length; k++)
        {
            var track = Crude.Tracks[k];
            foreach (double threshold in thresholds[k])
                excess.Write(
                    rows,
                    sum,
                    track,
                    threshold,
                    sign: 1,
                    first: 0,
                    Math.Max(0, track.Opening - threshold) * track.Stock.Level[0].Constant
                );
        }
    }

    private static double[] ThresholdsOf(QualityTrack track) =>
        [
            .. track
                .Inlets.Where(inlet => inlet.Least == inlet.Most)
                .Select(inlet => inlet.Least)
                .Prepend(track.Opening)
                .Where(value => value > 0 && value < track.Span)
                .Distinct(),
        ];
}
