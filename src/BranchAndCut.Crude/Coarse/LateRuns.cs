using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>
/// A cargo is fed only by runs that begin once it can be fed, and those need changeovers from then on. For each unit
/// and piece of time, this has the volume of the runs that begin in the piece or later, and the changeovers there.
/// Proof: all that a run feeds is in its tank when it begins. A changeover, or the end of an outage, brings at most
/// the unit's largest tankfuls.
/// </summary>
internal sealed class LateRuns(CoarseBuilder builder, Runs runs, TimedFeed feed)
{
    public IEnumerable<StockLimit> Add()
    {
        var units = builder.Instance.Units;
        var late = units.Select(AddUnit).ToList();
        int[] all = [.. Enumerable.Range(0, units.Count)];
        foreach (var piece in feed.Pieces[1..])
        {
            foreach (int[] chosen in all.Select(unit => new[] { unit }).Concat(all.Length > 1 ? [all] : []))
                yield return new(
                    builder.ByLot(lot =>
                        feed.Before(piece.Index, lot)
                        + Expression.Sum(chosen.Select(unit => feed.From(piece, unit)[lot]))
                        - feed.ReadyBefore(piece.First, lot)
                    ),
                    Expression.Sum(chosen.Select(unit => late[unit][piece.Index]))
                );
        }
    }

    private Expression[] AddUnit(Unit unit, int index)
    {
        var links = runs.Of(unit);
        double set = links.Select(link => builder.Tankful(link.Tank)).OrderDescending().Take(unit.MaxTanks).Sum();
        var volumes = new Expression[feed.Pieces.Length + 1];
        var changes = new Expression[feed.Pieces.Length + 1];
        volumes[0] =
            Expression.Sum(feed.From(feed.Pieces[0], index))
            - Expression.Sum(links.SelectMany(link => link.OpeningFeed));
        changes[0] = runs.Changeovers[index];
        foreach (var piece in feed.Pieces[1..])
        {
            var rest = Enumerable.Range(piece.First, builder.Periods - piece.First + 1);
            volumes[piece.Index] = builder.Volume(
                $"LV_{index + 1}_{piece.First}",
                0,
                builder.FeedOf(unit, piece with { Last = builder.Periods }).Most,
                w =>
                    links.Sum(link =>
                        rest.SkipWhile(t => link.Stands(w, t - 1) && link.Stands(w, t))
                            .Sum(t => w.Moved.Volume(link.Line, t))
                    )
            );
            changes[piece.Index] = builder.Count(
                $"LX_{index + 1}_{piece.First}",
                rest.Count(),
                CoarsePriorities.Late,
                w => rest.Count(t => w.Moved.ChangesOver(unit, t))
            );
            builder.AtMost("late runs", volumes[piece.Index], Expression.Sum(feed.From(piece, index)));
        }
        foreach (var (q, piece) in feed.Pieces.Index())
        {
            Expression begun = volumes[q] - volumes[q + 1],
                count = changes[q] - changes[q + 1];
            builder.AtMost("late runs", 0, begun);
            builder.AtMost("late runs", 0, count);
            builder.AtMost("late runs", begun, set * (count + piece.Periods.Count(t => builder.Resumes(unit, t))));
        }
        return volumes;
    }
}
