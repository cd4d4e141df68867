using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Formulations;

/// <summary>
/// Holds the first periods at what happened in them: berthings, feeds and volumes. Qualities follow from those,
/// or under linear blending stay open.
/// </summary>
internal static class Freezing
{
    public static void AddRows(CrudeModel crude, Witness past, int until)
    {
        var builder = crude.Builder;
        void Hold(Expression term, double value) => builder.Equal("frozen", term, value);

        for (int t = 1; t <= Math.Min(until, crude.Periods); t++)
        {
            foreach (var terms in crude.Vessels)
                Hold(terms.Docked[t], past.First(terms.Vessel) <= t && t <= past.Last(terms.Vessel) ? 1 : 0);
            foreach (var line in crude.Vessels.SelectMany(vessel => vessel.Lines))
            {
                for (int parcel = 0; parcel < line.Parcels.Count; parcel++)
                    Hold(line.Parcels[parcel][t], builder.Scaled(past.Parcel(line.Index, parcel, t)));
            }
            foreach (var outlet in crude.Stocks.SelectMany(stock => stock.Outlets))
                Hold(outlet.Flow[t], builder.Scaled(outlet.Lines.Sum(line => past.Moved.Volume(line.Index, t))));
            foreach (var group in crude.Units)
            {
                foreach (var link in group.Links)
                    Hold(link.Feeds[t], past.Feeds(link.Tank, group.Units, t) ? 1 : 0);
            }
        }
    }
}
