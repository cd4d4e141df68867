namespace BranchAndCut.Crude.Cuts;

/// <summary>Rule 10's upper limits, on a tank's content and on what it sends.</summary>
internal sealed class QualityRows(CrudeModel crude) : CrudeFamily(crude)
{
    public override bool DefinesModel => true;

    public override void Separate(SeparationContext rows)
    {
        foreach (var track in Crude.Tracks)
        {
            for (int t = 1; t <= Periods; t++)
            {
                rows.Add(track.Content[t]).Add(track.Level[t], -track.Span).AtMost(0);
                for (int outlet = 0; outlet < track.Outlets.Count; outlet++)
                    rows.Add(track.Amounts[outlet][t]).Add(track.Outlets[outlet].Flow[t], -track.Span).AtMost(0);
            }
        }
    }
}
