using BranchAndCut.Crude.Formulations;
using BranchAndCut.Crude.Instances;
using BranchAndCut.Crude.Planning;
using BranchAndCut.Crude.Plants;
using BranchAndCut.Modeling;

namespace BranchAndCut.Crude.Coarse;

/// <summary>Rows whose excesses must not be positive. The most violated one enters the LP.</summary>
internal sealed record LazyRows(string Rule, Expression[] Excesses);

/// <summary>
/// What the parts of a coarse model share. A "mix" is an array with a volume for each lot. The columns' meanings read
/// a <see cref="Witness"/> whose properties are the lots' shares.
/// </summary>
internal sealed class CoarseBuilder(Plan plan, LotSet lots, Span[] spans, Func<bool> shouldStop)
    : ModelBuilder(plan, plan.Network.Sizes.Unit, shouldStop)
{
    public LotSet Lots => lots;
    public Span[] Spans => spans;
    public Span Horizon => new(0, 1, Periods);

    public List<LazyRows> Lazy { get; } = [];

    public IEnumerable<int> AllLots => Enumerable.Range(0, lots.Count);

    public double Floor(Tank tank) => Scaled(Sizes.Floor(tank));

    public double Ceiling(Tank tank) => Scaled(Sizes.Ceiling(tank));

    /// <summary>The most that a tank can send between two receipts.</summary>
    public double Tankful(Tank tank) => Ceiling(tank) - Floor(tank);

    public double TopRate(int line) => Scaled(Sizes.TopRate(line));

    /// <summary>The most that some lines carry together in a period.</summary>
    public double TopRate(IEnumerable<int> lines) =>
        lines
            .GroupBy(line => Network.Lines[line].Pipeline)
            .Sum(shared =>
                Math.Min(
                    shared.Sum(TopRate),
                    Scaled(
                        Instance.Pipelines.FirstOrDefault(pipeline => pipeline.Name == shared.Key)?.MaxRate
                            ?? double.PositiveInfinity
                    )
                )
            );

    /// <summary>The least and the most that a unit takes over a span.</summary>
    public (double Least, double Most) FeedOf(Unit unit, Span span) =>
        (span.Periods.Sum(t => FeedOf(unit, t).Least), span.Periods.Sum(t => FeedOf(unit, t).Most));

    /// <summary>The periods of a span in which a unit runs.</summary>
    public int Running(Unit unit, Span span) => span.Periods.Count(t => !Network.IsOut(unit.Name, t));

    /// <summary>Whether a unit runs again in this period, after an outage.</summary>
    public bool Resumes(Unit unit, int period) =>
        Network.IsOut(unit.Name, period - 1) && !Network.IsOut(unit.Name, period);

    public void Lazily(string rule, Expression left, Expression right)
    {
        var excess = left - right;
        if (excess.Terms.IsEmpty)
            AtMost(rule, left, right);
        else
            Lazy.Add(new(rule, [excess]));
    }

    /// <summary>A column is at least each of several like terms.</summary>
    public void LazilyAbove(string rule, IEnumerable<Expression> terms, Expression column) =>
        Lazy.Add(new(rule, [.. terms.Select(term => term - column)]));

    public Expression[] ByLot(Func<int, Expression> make) => [.. AllLots.Select(make)];

    /// <summary>The sum of some mixes, lot by lot.</summary>
    public Expression[] Together(IEnumerable<Expression[]> mixes)
    {
        var all = mixes.ToList();
        return ByLot(lot => Expression.Sum(all.Select(mix => mix[lot])));
    }

    /// <summary>A tank's blend keeps its spec, or the opening stock's value if that misses it.</summary>
    public void KeepSpec(Tank tank, Expression[] mix) =>
        KeepSpec(tank.Spec, mix, tank.Initial > 0 ? Network.Assays.Opening(tank) : null);

    /// <summary>What a tank sends keeps both of its specs, at their widest.</summary>
    public void KeepSent(Tank tank, Expression[] mix)
    {
        KeepSpec(tank, mix);
        KeepSpec(Network.SendSpecIn(tank, 1), mix);
    }

    /// <summary>
    /// What a unit takes in a span keeps the loosest of its specs there, on each key that they all have.
    /// </summary>
    public void KeepSpec(Unit unit, Span span, Expression[] mix)
    {
        var duties = Network.DutiesOf(unit.Name).FindAll(duty => duty.First <= span.Last && duty.Last >= span.First);
        var shared = duties
            .SelectMany(duty => duty.Spec)
            .GroupBy(entry => entry.Key, entry => entry.Value)
            .Where(specs => specs.Count() == duties.Count);
        KeepSpec(
            shared.ToDictionary(
                specs => specs.Key,
                specs => new Spec(specs.Min(spec => spec.Min), specs.Max(spec => spec.Max))
            ),
            mix
        );
    }

    /// <summary>A sum of volumes that each keep a spec keeps it too.</summary>
    private void KeepSpec(IReadOnlyDictionary<string, Spec> specs, Expression[] mix, double[]? allowed = null)
    {
        var assays = Network.Assays;
        foreach (var (key, spec) in specs.Where(_ => lots.AreApart))
        {
            int property = assays.Keys.IndexOf(key);
            var (least, most) = assays.RangeOf(property);
            double width = assays.WidthOf(property, spec);
            void KeepEnd(double limit, double unit)
            {
                double[] beyond = [.. AllLots.Select(lot => Assays.Above(lots.AssayOf(lot)[property], limit, unit))];
                if (AllLots.Any(lot => beyond[lot] > 0 && !IsZero(mix[lot])))
                    Lazily("spec", Expression.Sum(ByLot(lot => beyond[lot] * mix[lot])), 0);
            }
            if (spec.Max < most)
                KeepEnd(Math.Max(spec.Max, allowed?[property] ?? least), width);
            if (spec.Min > least)
                KeepEnd(Math.Min(spec.Min, allowed?[property] ?? most), -width);
        }
    }
}
