using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>
/// The runs of one tank on one unit, counted by span. A span's steps lead from its first period to its mark: the
/// next span's first period if the unit runs on, and else its own last. Arrays are indexed by span.
/// A tank receives nothing during a run. So the run from period 1 feeds its opening stock alone, and each later one
/// at most a tankful, all of which is in the tank when the run begins.
/// </summary>
internal sealed class LinkRuns
{
    private readonly CoarseBuilder builder;
    private readonly Unit unit;

    public LinkRuns(CoarseBuilder builder, LotFlows flows, int line)
    {
        this.builder = builder;
        Line = line;
        Tank = builder.Network.TankNamed(builder.Instance.Lines[line].From)!;
        unit = builder.Network.UnitNamed(builder.Instance.Lines[line].To)!;
        var spans = builder.Spans;
        Expression[] BySpan(Func<Span, Expression> make) =>
            Array.ConvertAll(spans, span => Runs(span) ? make(span) : 0);

        First = BySpan(span => Standing(span.First));
        AtMark = BySpan(span =>
            MarkOf(span) == span.First ? First[span.Index]
            : MarkOf(span) > span.Last ? First[span.Index + 1]
            : Standing(span.Last)
        );
        StartUps = BySpan(span =>
            builder.Count($"N_{line + 1}_{span.First}", MostStartUps(span), CoarsePriorities.Rest, w =>
                Steps(span).Count(t => Stands(w, t) && !Stands(w, t - 1))
            )
        );
        Unbroken = BySpan(AddUnbroken);
        Time = BySpan(span => AddTime(span, flows.Volume(line, span)));

        var opening = new Expression[spans.Length];
        opening[0] = First[0];
        foreach (var span in spans[..^1].TakeWhile(span => Runs(span) && MarkOf(span) > span.Last))
            opening[span.Index + 1] = AddStillOpening(span, opening[span.Index]);
        OpeningFeed = BySpan(span => AddOpeningFeed(span, opening[span.Index]));
        builder.AtMost("opening run", Expression.Sum(OpeningFeed), OpeningStock * First[0]);

        Promised = BySpan(span => span.Index == 0 ? 0 : AddPromise(span, First[span.Index] - opening[span.Index]));
        Begun = BySpan(span => AddBegun(span, flows));
        Visits = builder.Count($"NT_{line + 1}", builder.Periods, CoarsePriorities.Rest, CountVisits);
        builder.Equal(
            "runs",
            Visits,
            Expression.Sum(StartUps)
                + Expression.Sum(
                    BySpan(span =>
                        span.Index == 0 || MarkOf(spans[span.Index - 1]) < span.First ? First[span.Index] : 0
                    )
                )
        );
    }

    public int Line { get; }
    public Tank Tank { get; }

    /// <summary>1 if the tank stands on the unit in the span's first period.</summary>
    public Expression[] First { get; }

    /// <summary>1 if it does so at the span's mark.</summary>
    public Expression[] AtMark { get; }

    /// <summary>1 if it does so from the first period to the mark.</summary>
    public Expression[] Unbroken { get; }

    /// <summary>How often it comes to the unit in the span's steps.</summary>
    public Expression[] StartUps { get; }

    /// <summary>The periods of the span in which it stands there.</summary>
    public Expression[] Time { get; }

    /// <summary>What the run from period 1 feeds in the span.</summary>
    public Expression[] OpeningFeed { get; }

    /// <summary>What a later run that is under way in the span's first period feeds from then on.</summary>
    public Expression[] Promised { get; }

    /// <summary>All that is fed by the runs that begin in the span's steps.</summary>
    public Expression[] Begun { get; }

    /// <summary>Its runs over the horizon.</summary>
    public Expression Visits { get; }

    public double OpeningStock => builder.Scaled(Tank.Initial) - builder.Floor(Tank);

    private bool Runs(Span span) => builder.Running(unit, span) > 0;

    public IEnumerable<int> Steps(Span span) => Enumerable.Range(span.First + 1, MarkOf(span) - span.First);

    public Expression SwitchOffs(Span span) => StartUps[span.Index] + First[span.Index] - AtMark[span.Index];

    public bool Stands(Witness w, int period) => w.Feeds(Tank, [unit], period);

    public double CountVisits(Witness w) =>
        Enumerable.Range(1, builder.Periods).Count(t => Stands(w, t) && (t == 1 || !Stands(w, t - 1)));

    public int MarkOf(Span span) =>
        span.Last < builder.Periods
        && !builder.Network.IsOut(unit.Name, span.Last)
        && !builder.Network.IsOut(unit.Name, span.Last + 1)
            ? span.Last + 1
            : span.Last;

    private int MostStartUps(Span span) => (MarkOf(span) - span.First + 1) / 2;

    /// <summary>The periods from this one on for which the tank stands without a break.</summary>
    private IEnumerable<int> RunFrom(Witness w, int period) =>
        Enumerable.Range(period, builder.Periods - period + 1).TakeWhile(t => Stands(w, t));

    private bool IsOpening(Witness w, int period) => RunFrom(w, 1).Contains(period);

    /// <summary>The most that a run feeds from a period on.</summary>
    private double MostFrom(int period) =>
        Math.Min(builder.Tankful(Tank), builder.TopRate(Line) * (builder.Periods - period + 1));

    private Expression Standing(int period) =>
        period < Tank.ReadyFrom
        || builder.Network.IsOut(unit.Name, period)
        || (builder.Sizes.LeastRate(Line) > 0 && builder.Network.IsShut(Line, period))
            ? 0
            : builder.Binary($"D_{Line + 1}", period, CoarsePriorities.Rest, w => Stands(w, period));

    private Expression AddUnbroken(Span span)
    {
        int s = span.Index;
        var unbroken =
            builder.Running(unit, span) < span.Length
                ? 0
                : builder.Indicator($"U_{Line + 1}_{span.First}", w => RunFrom(w, span.First).Contains(MarkOf(span)));
        builder.Lazily("unbroken", unbroken, First[s]);
        builder.Lazily("unbroken", unbroken, AtMark[s]);
        builder.Lazily("unbroken", StartUps[s], MostStartUps(span) * (1 - unbroken));
        builder.AtMost("start-up", AtMark[s], unbroken + StartUps[s]);
        return unbroken;
    }

    private Expression AddTime(Span span, Expression feed)
    {
        var (s, n) = (span.Index, builder.Running(unit, span));
        var time = builder.Count($"T_{Line + 1}_{span.First}", n, CoarsePriorities.Time, w =>
            span.Periods.Count(t => Stands(w, t))
        );
        builder.Lazily("time", First[s] + (n - 1) * Unbroken[s], time);
        builder.AtMost("time", time, n * First[s] + Math.Min(n, span.Length - 1) * StartUps[s]);
        builder.AtMost("top feed", feed, builder.TopRate(Line) * time);
        builder.Lazily("least feed", builder.Scaled(builder.Sizes.LeastRate(Line)) * time, feed);
        return time;
    }

    /// <summary>The opening run goes on into the next span if it is under way in this one, and unbroken.</summary>
    private Expression AddStillOpening(Span span, Expression opening)
    {
        var unbroken = Unbroken[span.Index];
        if (span.Index == 0)
            return unbroken;
        var still = builder.Indicator($"O_{Line + 1}_{span.Last + 1}", w => IsOpening(w, span.Last + 1));
        builder.Lazily("still opening", still, opening);
        builder.Lazily("still opening", still, unbroken);
        builder.Lazily("still opening", opening + unbroken - First[span.Index], still);
        return still;
    }

    private Expression AddOpeningFeed(Span span, Expression opening)
    {
        if (OpeningStock <= 0 || ModelBuilder.IsZero(opening))
            return 0;
        double most = Math.Min(OpeningStock, span.Length * builder.TopRate(Line));
        var feed = builder.Volume($"G_{Line + 1}_{span.First}", 0, most, w =>
            RunFrom(w, 1).Intersect(span.Periods).Sum(t => w.Moved.Volume(Line, t))
        );
        builder.Lazily("opening run", feed, most * opening);
        return feed;
    }

    private Expression AddPromise(Span span, Expression isLater)
    {
        var promised = builder.Volume($"P_{Line + 1}_{span.First}", 0, MostFrom(span.First), w =>
            IsOpening(w, span.First) ? 0 : RunFrom(w, span.First).Sum(t => w.Moved.Volume(Line, t))
        );
        builder.AtMost("run under way", promised, MostFrom(span.First) * isLater);
        return promised;
    }

    private Expression AddBegun(Span span, LotFlows flows)
    {
        int s = span.Index;
        Expression[] later = [.. flows.Mix(Line, span)];
        if (builder.Lots.OpeningOf(Tank) is { } own)
        {
            builder.Lazily("opening run", OpeningFeed[s], later[own]);
            later[own] -= OpeningFeed[s];
            KeepSpecs(builder.ByLot(lot => lot == own ? OpeningFeed[s] : 0), span);
        }
        KeepSpecs(later, span);
        var begun = (MarkOf(span) > span.Last ? Promised[s + 1] : 0) + Expression.Sum(later) - Promised[s];
        builder.AtMost("runs begun", 0, begun);
        builder.AtMost("runs begun", begun, MostFrom(span.First + 1) * StartUps[s]);
        return begun;
    }

    /// <summary>What a line feeds keeps its tank's spec, and the unit's if that takes one tank at a time.</summary>
    public void KeepSpecs(Expression[] mix, Span span)
    {
        builder.KeepSent(Tank, mix);
        if (unit.MaxTanks == 1)
            builder.KeepSpec(unit, span, mix);
    }
}
