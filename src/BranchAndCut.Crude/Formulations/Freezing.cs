namespace BranchAndCut.Crude.Formulations;

/// <summary>Holds the first periods at what an earlier schedule did in them.</summary>
internal static class Freezing
{
    public static void AddRows(CrudeModel crude, Witness past, int until)
    {
        var builder = crude.Builder;
        void Hold(Expression term, double value) => builder.Equal("frozen", term, value);
        for (int t = 1; t <= Math.Min(until, crude.Periods); t++)
        {
            foreach (var terms in crude.Supply.Vessels)
                Hold(terms.Docked[t], past.First(terms.Vessel) <= t && t <= past.Last(terms.Vessel) ? 1 : 0);
            for (int line = 0; line < crude.Supply.Flows.Length; line++)
            {
                if (crude.Supply.Flows[line] is { } flow)
                    Hold(flow[t], builder.Scaled(past.Moved.Volume(line, t)));
            }
            foreach (var terms in crude.Tanks)
                Hold(terms.Feed[t], builder.Scaled(past.Moved.Outflow(terms.Tank.Name, t)));
            foreach (var group in crude.Groups)
            {
                foreach (var link in group.Links)
                    Hold(link.Feeds[t], past.Feeds(link.Tank, group.Units, t) ? 1 : 0);
            }
            // Under true mixing the qualities follow from the volumes.
            foreach (var track in builder.Settings.Blending == Blending.Linear ? crude.Tracks : [])
            {
                for (int outlet = 0; outlet < track.Outlets.Count; outlet++)
                    Hold(
                        track.Amounts[outlet][t],
                        builder.Scaled(past.Amount(track.Outlets[outlet].Lines, track.Component, t, track.Spec.Min))
                            / track.Width
                    );
            }
        }
    }
}
